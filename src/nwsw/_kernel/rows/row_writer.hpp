// Fills templates for a chunk of results, in pieces small enough to stay in the cache.
#pragma once

#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>

#include <algorithm>
#include <optional>

#include "blocks.hpp"
#include "rows/fields.hpp"

namespace nwsw {

// One side of a chunk of pairs: a `Records` block, and an index into it for each row.
class Side {
  public:
    Side(nb::handle records, nb::handle index)
        : records_(nb::borrow(records)),
          letters_(nb::cast<std::string_view>(records.attr("letters"))),
          qualities_(nb::cast<std::string_view>(records.attr("qualities"))),
          strands_(nb::cast<std::string_view>(records.attr("strands"))),
          bounds_(nb::cast<Bounds>(records.attr("bounds"))),
          index_(nb::cast<Indices>(index)) {}

    size_t index(size_t row) const { return index_.at(row); }

    RowRecord operator[](size_t row) const {
        const size_t at = index(row);
        return {slice_at(letters_, bounds_, at),
                qualities_.empty() ? qualities_ : slice_at(qualities_, bounds_, at),
                strands_.at(at) == '-', bounds_(at + 1) - bounds_(at)};
    }

  private:
    nb::object records_;  // keeps the strings alive
    std::string_view letters_, qualities_, strands_;
    Bounds bounds_;
    Indices index_;
};

class RowWriter {
  public:
    // For a field that Python made: what its texts are indexed by, and the texts.
    using Given = std::map<std::string, std::pair<std::string, nb::list>>;

    RowWriter(const std::vector<std::vector<std::string>>& templates, std::vector<uint8_t> choices,
              const Given& given, nb::handle pairs, std::vector<Score> scores, nb::list paths,
              bool local, bool dna, bool circular, std::string_view identity_of, int sign)
        : queries_(pairs.attr("queries"), pairs.attr("query_index")),
          targets_(pairs.attr("targets"), pairs.attr("target_index")),
          choices_(std::move(choices)),
          scores_(std::move(scores)),
          paths_(std::move(paths)),
          sign_(sign) {
        facts_.local = local;
        facts_.dna = dna;
        facts_.circular = circular;
        facts_.identity_of = identity_of.at(0);
        for (const auto& words : templates) {
            auto& parts = templates_.emplace_back();
            for (size_t at = 0; at < words.size(); at += 2)
                parts.push_back(part(words[at], at + 1 < words.size() ? words[at + 1] : "", given));
        }
    }

    // The next piece, which is empty only at the end.
    nb::bytes next() {
        constexpr size_t piece_size = 1 << 18;
        text_.clear();
        for (; row_ < scores_.size() && text_.size() < piece_size; ++row_) {
            read_row();
            const size_t start = text_.size();
            std::optional<std::pair<size_t, size_t>> lines;
            for (const Part& part : templates_.at(choices_.empty() ? 0 : choices_.at(row_))) {
                text_.add(part.literal);
                const size_t before = text_.size();
                if (part.write)
                    part.write(facts_, text_);
                else if (part.texts.is_valid())
                    text_.add(given_text(part));
                if (part.is_lines) lines = {before, text_.size()};
            }
            if (lines) repeat_for_lines(start, lines->first, lines->second);
        }
        return nb::bytes(text_.begin(), text_.size());
    }

  private:
    struct Part {  // a literal, and the field after it
        std::string literal;
        void (*write)(const RowFacts&, RowText&) = nullptr;
        nb::object texts{};
        const Side* side = nullptr;
        bool is_lines = false;
    };

    Part part(const std::string& literal, const std::string& name, const Given& given) const {
        if (name.empty()) return {literal};
        if (const auto found = given.find(name); found != given.end()) {
            const auto& [by, texts] = found->second;
            return {literal, nullptr, texts,
                    by == "row"     ? nullptr
                    : by == "query" ? &queries_
                                    : &targets_};
        }
        for (const Field& field : fields())
            if (field.name == name) return {literal, field.write, {}, nullptr, field.is_lines};
        throw std::invalid_argument("no such field");
    }

    // The row from `start` on, once for each line of the field between `from` and `to`.
    void repeat_for_lines(size_t start, size_t from, size_t to) {
        const std::string_view row = row_text_.assign(text_.begin() + start, text_.end);
        text_.end = text_.begin() + start;
        for (size_t line = from - start, end; line < to - start; line = end + 1) {
            end = row.find('\n', line);
            text_.add(row.substr(0, from - start));
            text_.add(row.substr(line, end - line));
            text_.add(row.substr(to - start));
        }
    }

    std::string_view given_text(const Part& part) const {
        const size_t at = part.side ? part.side->index(row_) : row_;
        PyObject* const text = PyList_GetItem(part.texts.ptr(), Py_ssize_t(at));
        if (!text) throw nb::python_error();
        return nb::cast<std::string_view>(nb::handle(text));
    }

    void read_row() {
        facts_.query = queries_[row_];
        facts_.target = targets_[row_];
        facts_.score = sign_ * scores_[row_];
        if (row_ >= paths_.size()) return;
        const auto path = nb::cast<nb::tuple>(paths_[row_]);
        int64_t* const numbers[] = {&facts_.query_from,   &facts_.query_to, &facts_.target_from,
                                    &facts_.target_to,    &facts_.length,   &facts_.identities,
                                    &facts_.similarities, &facts_.gaps};
        if (path.size() != std::size(numbers) + 1) throw std::invalid_argument("not a path");
        for (size_t at = 0; at < std::size(numbers); ++at)
            *numbers[at] = nb::cast<int64_t>(path[at]);
        facts_.cigar = nb::cast<std::string_view>(path[std::size(numbers)]);
        if (facts_.target_to > facts_.target.length)
            facts_.target.letters =
                twice_round_.assign(facts_.target.letters).append(facts_.target.letters);
    }

    const Side queries_, targets_;
    const std::vector<uint8_t> choices_;
    const std::vector<Score> scores_;
    const nb::list paths_;
    const int sign_;  // -1 where scores are shown as costs
    std::vector<std::vector<Part>> templates_;
    RowFacts facts_{};
    RowText text_;
    std::string twice_round_, row_text_;
    size_t row_ = 0;
};

}  // namespace nwsw
