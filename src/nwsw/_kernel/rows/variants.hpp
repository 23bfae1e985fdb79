// The compiled twins of model/differences.py and formats/variants.py.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>

#include "rows/fields.hpp"

namespace nwsw {

// The target's aligned letters from `start` to `stop` become `letters`.
template <class Visit>
void for_each_aligned_edit(const RowData& row, Visit visit) {
    int64_t i = row.query_from, j = row.target_from;
    for_each_run(row.cigar, [&](int64_t count, char kind) {
        for (int64_t k = 0; kind == 'X' && k < count; ++k)
            visit(j + k, j + k + 1, row.query.letters.substr(size_t(i + k), 1));
        if (kind == 'I') visit(j, j, row.query.letters.substr(size_t(i), size_t(count)));
        if (kind == 'D') visit(j, j + count, std::string_view());
        if (kind != 'D') i += count;
        if (kind != 'I') j += count;
    });
}

// The same, as slices of its record.
template <class Visit>
void for_each_edit(const RowData& row, Visit visit) {
    for_each_aligned_edit(row, [&](int64_t start, int64_t stop, std::string_view letters) {
        visit(row.target.coordinates.record_offset(start),
              row.target.coordinates.record_offset(stop), letters);
    });
}

inline void write_differences(const RowData& row, RowText& out) {
    const CoordinateMap coordinates = row.target.coordinates;
    const size_t begin = out.size();
    for_each_aligned_edit(row, [&](int64_t start, int64_t stop, std::string_view letters) {
        if (out.size() > begin) out.add(',');
        const int64_t first = coordinates.first(start, stop), last = coordinates.last(start, stop);
        if (start == stop) {
            out.add_number(coordinates.wrapped(coordinates.record_offset(start)));
            out.add('_');
            out.add_number(coordinates.wrapped(coordinates.record_offset(start) + 1));
            out.add("ins");
        } else if (!letters.empty()) {
            out.add(row.target.letters.at(size_t(start)));
            out.add_number(coordinates.is_minus() ? last : first);
        } else {
            out.add_number(first);
            if ((stop - start) * std::abs(coordinates.step) > 1) {
                out.add('_');
                out.add_number(last);
            }
            out.add("del");
        }
        out.add(letters);
    });
    if (out.size() == begin) out.add('.');
}

class Variants {
  public:
    static void write(const RowData& row, RowText& out) {
        if (row.length == row.gaps) return;
        const CoordinateMap coordinates = row.target.coordinates;
        const int64_t origin = coordinates.circle_length ? coordinates.offset : 0;
        const auto size = coordinates.circle_length ? coordinates.circle_length
                                                    : int64_t(row.target.record.size());
        Variants variants(row.target.record);
        const bool turns_overlap = row.target_to - row.target_from > size;
        // Where they do not, the second lap holds the lower positions.
        for (int64_t turn = (coordinates.record_offset(row.target_to) - origin - 1) / size;
             turn >= 0; --turn) {
            const int64_t before = turn * size;
            for_each_edit(row, [&](int64_t start, int64_t stop, std::string_view letters) {
                start -= origin;
                stop -= origin;
                const int64_t last = std::max<int64_t>(stop - 1, 0) / size;
                if (std::min(start / size, last) <= turn && turn <= last)
                    variants.add(origin + std::max<int64_t>(start - before, 0),
                                 origin + std::min(stop - before, size), letters);
            });
            if (turns_overlap || !turn) variants.end_turn();
        }
        variants.flush(out);
    }

  private:
    struct Variant {
        int64_t start, stop;
        std::string letters;

        auto key() const { return std::tie(start, stop, letters); }
    };

    explicit Variants(std::string_view target) : target_(target) { kept_.reserve(16); }

    static char plain(char letter) {
        if (letter == 'U') return 'T';
        return letter == 'A' || letter == 'C' || letter == 'G' || letter == 'T' ? letter : 'N';
    }
    char base(int64_t at) const {
        constexpr std::string_view codes = "RYSWKMBDHV", first_bases = "ACCAGACAAA";
        const char letter = target_.at(size_t(at));
        if (plain(letter) != 'N') return plain(letter);
        return codes.find(letter) == codes.npos ? 'N' : first_bases[codes.find(letter)];
    }

    std::optional<Variant> normalised(Variant edit) const {
        auto& [start, stop, letters] = edit;
        bool is_same = stop - start == int64_t(letters.size());
        for (int64_t at = start; is_same && at < stop; ++at)
            is_same = base(at) == letters[size_t(at - start)];
        if (is_same) return std::nullopt;
        while (true) {
            if (stop > start && !letters.empty() && base(stop - 1) == letters.back()) {
                --stop;
                letters.pop_back();
            } else if ((stop == start || letters.empty()) && start) {
                letters.insert(letters.begin(), base(--start));
            } else {
                break;
            }
        }
        if (stop == start || letters.empty()) {
            if (size_t(stop) < target_.size()) letters += base(stop);
            ++stop;
        }
        size_t same = 0;
        for (; stop - start > 1 && letters.size() - same > 1 && base(start) == letters[same];
             ++same)
            ++start;
        letters.erase(0, same);
        return edit;
    }

    void add(int64_t start, int64_t stop, std::string_view letters) {
        Variant edit = {start, stop, {}};
        for (const char letter : letters) edit.letters += plain(letter);
        std::optional<Variant> moved;
        while ((moved = normalised(edit)) && !kept_.empty() &&
               moved->start < kept_.back().second.stop) {
            Variant before = std::move(kept_.back().first);
            kept_.pop_back();
            for (int64_t at = before.stop; at < edit.start; ++at) before.letters += base(at);
            edit = {before.start, edit.stop, before.letters + edit.letters};
        }
        if (moved) kept_.emplace_back(std::move(edit), std::move(*moved));
    }

    void end_turn() {
        for (auto& [aligned, edit] : kept_) records_.push_back(std::move(edit));
        kept_.clear();
    }

    void flush(RowText& out) {
        std::sort(records_.begin(), records_.end(),
                  [](const Variant& a, const Variant& b) { return a.key() < b.key(); });
        const auto end =
            std::unique(records_.begin(), records_.end(),
                        [](const Variant& a, const Variant& b) { return a.key() == b.key(); });
        records_.erase(end, records_.end());
        for (const Variant& edit : records_) {
            out.add_number(edit.start + 1);
            out.add("\t.\t");
            for (int64_t at = edit.start; at < std::min(edit.stop, int64_t(target_.size())); ++at)
                out.add(base(at));
            out.add('\t');
            out.add(edit.letters);
            out.add('\n');
        }
    }

    const std::string_view target_;
    std::vector<std::pair<Variant, Variant>> kept_;  // as aligned, and normalised
    std::vector<Variant> records_;
};

}  // namespace nwsw
