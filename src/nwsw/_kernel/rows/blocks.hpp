// Cuts an alignment's two gapped rows and its match line into blocks of columns, and numbers the
// first and last residue of each. This is the C++ counterpart of `blocks_of` in model/layout.py.
// It has no layout of its own: a view in Python takes the values, or gives a template for them.
#pragma once

#include <array>
#include <charconv>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "rows/fields.hpp"

namespace nwsw {

// One sequence's line in a block, with the positions of its first and last residue.
struct BlockLine {
    int64_t first;
    std::string_view text;
    int64_t last;
};

// A template for the values of a block, in the notation of Python's % operator. It may hold %s, %d
// with or without a width, and %%.
class BlockTemplate {
  public:
    explicit BlockTemplate(std::string_view text) {
        size_t slot = 0;
        for (size_t percent; (percent = text.find('%')) != text.npos;) {
            literals_.at(slot) += text.substr(0, percent);
            const size_t type = text.find_first_not_of("0123456789", percent + 1);
            if (text.at(type) == '%')
                literals_[slot] += '%';
            else
                std::from_chars(&text[percent + 1], &text[type], widths_.at(slot++));
            text.remove_prefix(type + 1);
        }
        if (slot != widths_.size()) throw std::invalid_argument("a block has seven values");
        literals_[slot] += text;
    }

    void fill(const BlockLine& query, std::string_view marks, const BlockLine& target,
              RowText& out) const {
        size_t slot = 0;
        const auto add = [&](std::string_view value) {
            out.add(literals_[slot]);
            if (value.size() < widths_[slot]) out.add(' ', int64_t(widths_[slot] - value.size()));
            out.add(value);
            ++slot;
        };
        const auto add_line = [&](const BlockLine& line) {
            add(std::to_string(line.first));
            add(line.text);
            add(std::to_string(line.last));
        };
        add_line(query);
        add(marks);
        add_line(target);
        out.add(literals_[slot]);
    }

  private:
    std::array<size_t, 7> widths_{};
    std::array<std::string, 8> literals_;  // before, between and after the values
};

// A sequence of ASCII letters, and the index at which its alignment begins.
struct AlignedSequence {
    std::string_view letters;
    CoordinateMap coordinates;
    int64_t from;
};

class BlockCutter {
  public:
    using IsSimilar = std::function<bool(char query_letter, char target_letter)>;
    // For each symbol of the match line, the texts to put before and after the letters over it.
    using Styles = std::map<std::string, std::pair<std::string, std::string>>;

    BlockCutter(IsSimilar is_similar, const Styles& styles)
        : is_similar_(std::move(is_similar)), has_styles_(!styles.empty()) {
        for (const auto& [mark, style] : styles) styles_.at(uint8_t(mark.at(0))) = style;
    }

    // Calls visit(query line, match line, target line) for each block, given their first columns.
    template <class Visit>
    void cut(const AlignedSequence& query, const AlignedSequence& target, std::string_view cigar,
             const std::vector<size_t>& starts, Visit visit) {
        GappedRow query_row{query}, target_row{target};
        std::string all_marks;
        all_marks.reserve(usual_columns);
        for_each_run(cigar, [&](int64_t size, char operation) {
            if (operation == 'X') {
                const std::string_view query_letters = query_row.take(size),
                                       target_letters = target_row.take(size);
                for (size_t index = 0; index < size_t(size); ++index)
                    all_marks += mismatch_mark(query_letters[index], target_letters[index]);
                return;
            }
            if (operation == 'D')
                query_row.add_gap(size);
            else
                query_row.take(size);
            if (operation == 'I')
                target_row.add_gap(size);
            else
                target_row.take(size);
            const char mark = operation == '='                  ? identical
                              : operation == cigar_missing_data ? missing
                                                                : gapped;
            all_marks.append(size_t(size), mark);
        });
        query_row.finish();
        target_row.finish();
        RowText query_text, target_text;
        for (size_t block = 0; block < starts.size(); ++block) {
            const size_t start = starts[block],
                         stop = block + 1 < starts.size() ? starts[block + 1] : all_marks.size();
            const auto marks = std::string_view(all_marks).substr(start, stop - start);
            visit(styled(query_row.next_line(start, marks.size()), marks, query_text), marks,
                  styled(target_row.next_line(start, marks.size()), marks, target_text));
        }
    }

  private:
    static constexpr char identical = '|', similar = ':', different = '.', missing = '?',
                          gapped = ' ';
    static constexpr size_t ascii_codes = 128;
    static constexpr size_t usual_columns = 512;  // reserved at once for each row

    // One sequence's row. It is built from the CIGAR string first, and then read block by block.
    class GappedRow {
      public:
        explicit GappedRow(const AlignedSequence& sequence)
            : sequence_(sequence),
              copied_(size_t(sequence.from)),
              taken_(copied_),
              numbered_(sequence.from) {
            text_.reserve(usual_columns);
        }

        // Adds the sequence's next letters to the row, and returns them.
        std::string_view take(int64_t count) {
            const std::string_view letters = sequence_.letters.substr(taken_, size_t(count));
            if (letters.size() != size_t(count)) throw std::out_of_range("the CIGAR is too long");
            taken_ += letters.size();
            return letters;
        }
        void add_gap(int64_t size) {
            finish();
            text_.append(size_t(size), no_letter);
        }
        // Copies the letters that were taken since the last gap.
        void finish() {
            text_ += sequence_.letters.substr(copied_, taken_ - copied_);
            copied_ = taken_;
        }

        BlockLine next_line(size_t start, size_t size) {
            char* const text = text_.data() + start;
            int64_t gaps = 0;
            for (size_t column = 0; column < size; ++column) {
                gaps += text[column] == no_letter;
                text[column] = text[column] == no_letter ? '-' : text[column];
            }
            const int64_t from = std::exchange(numbered_, numbered_ + int64_t(size) - gaps);
            int64_t first = last_position_;  // A line of gaps alone repeats the last position.
            if (from < numbered_) {
                first = sequence_.coordinates.first(from, numbered_);
                last_position_ = sequence_.coordinates.last(from, numbered_);
                if (sequence_.coordinates.is_minus()) std::swap(first, last_position_);
            }
            return {first, {text, size}, last_position_};
        }

      private:
        static constexpr char no_letter = '\0';  // a gap, since a text may have dashes as letters

        const AlignedSequence& sequence_;
        std::string text_;
        size_t copied_, taken_;
        int64_t numbered_, last_position_ = 0;
    };

    char mismatch_mark(char query_letter, char target_letter) {
        char& mark = mismatch_marks_.at(uint8_t(query_letter)).at(uint8_t(target_letter));
        if (!mark) mark = is_similar_(query_letter, target_letter) ? similar : different;
        return mark;
    }

    // Returns the line with each run of one mark in that mark's style. `out` holds the new text.
    BlockLine styled(BlockLine line, std::string_view marks, RowText& out) const {
        if (!has_styles_) return line;
        out.clear();
        for (size_t start = 0, stop; start < marks.size(); start = stop) {
            stop = std::min(marks.find_first_not_of(marks[start], start), marks.size());
            const auto& [before, after] = styles_[uint8_t(marks[start])];
            out.add(before);
            out.add(line.text.substr(start, stop - start));
            out.add(after);
        }
        return {line.first, {out.begin(), out.size()}, line.last};
    }

    const IsSimilar is_similar_;
    const bool has_styles_;
    std::array<std::pair<std::string, std::string>, ascii_codes> styles_;
    // By query letter and target letter; 0 until that pair is first met.
    std::array<std::array<char, ascii_codes>, ascii_codes> mismatch_marks_{};
};

}  // namespace nwsw
