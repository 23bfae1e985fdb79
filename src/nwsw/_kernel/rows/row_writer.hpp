// Fills templates for a chunk of results, in pieces small enough to stay in the cache.
#pragma once

#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>

#include <algorithm>
#include <optional>

#include "record_blocks.hpp"
#include "rows/fields.hpp"
#include "rows/parts.hpp"

namespace nwsw {

// One side of a chunk of pairs: a `PlacedBlock`, and an index into it for each row.
class RowSide {
  public:
    RowSide(nb::handle block, nb::handle index)
        : block_(nb::borrow(block)),
          records_(block.attr("records")),
          record_indices_(block.attr("record_indices")),
          coordinate_maps_(block.attr("coordinate_maps")),
          is_as_read_(!nb::len(coordinate_maps_)),
          letters_(nb::cast<std::string_view>(block.attr("joined"))),
          whole_(nb::cast<std::string_view>(records_.attr("joined"))),
          qualities_(nb::cast<std::string_view>(records_.attr("qualities"))),
          bounds_(nb::cast<RecordBounds>(block.attr("bounds"))),
          whole_bounds_(nb::cast<RecordBounds>(records_.attr("bounds"))),
          index_(nb::cast<Indices>(index)) {}

    size_t owner(size_t row) const {
        return is_as_read_ ? index_.at(row) : nb::cast<size_t>(record_indices_[index_.at(row)]);
    }

    std::string_view name(size_t row) const {
        return nb::cast<std::string_view>(records_.attr("names")[owner(row)]);
    }

    PreparedSequence operator[](size_t row) const {
        const size_t at = index_.at(row), record = owner(row);
        PreparedSequence placed = {
            {},
            slice_at(whole_, whole_bounds_, record),
            qualities_.empty() ? "" : slice_at(qualities_, whole_bounds_, record),
            slice_at(letters_, bounds_, at),
            {}};
        if (placed.quality.substr(0, 1) == " ")
            placed.quality = "";  // others of its block have one
        if (!is_as_read_) {
            auto& [offset, step, circle_length] = placed.coordinates;
            std::tie(offset, step, circle_length) =
                nb::cast<std::tuple<int64_t, int64_t, int64_t>>(coordinate_maps_[at]);
        }
        return placed;
    }

  private:
    nb::object block_, records_, record_indices_, coordinate_maps_;  // which keep the strings alive
    bool is_as_read_;
    std::string_view letters_, whole_, qualities_;
    RecordBounds bounds_, whole_bounds_;
    Indices index_;
};

class RowWriter {
  public:
    using Templates = std::vector<std::vector<std::string>>;
    // For a field that Python made: what its texts are indexed by, and the texts.
    using PythonFields = std::map<std::string, std::pair<std::string, nb::list>>;

    RowWriter(const Templates& templates, std::vector<uint8_t> choices, const PythonFields& given,
              nb::handle results, RowOptions rules, nb::callable genes_of)
        : queries_(results.attr("pairs").attr("queries"),
                   results.attr("pairs").attr("query_index")),
          targets_(results.attr("pairs").attr("targets"),
                   results.attr("pairs").attr("target_index")),
          choices_(std::move(choices)),
          scores_(nb::cast<std::vector<Score>>(results.attr("scores"))),
          paths_(nb::object(results.attr("paths"))) {
        static_cast<RowOptions&>(facts_) = rules;
        facts_.genes = [this, genes_of]() -> const Genes& { return genes(genes_of); };
        for (const auto& words : templates) {
            auto& slots = templates_.emplace_back();
            for (size_t at = 0; at < words.size(); at += 2)
                slots.push_back(slot(words[at], at + 1 < words.size() ? words[at + 1] : "", given));
        }
    }

    // The next piece, which is empty only at the end.
    nb::bytes next() {
        constexpr size_t piece_size = 1 << 18;
        text_.clear();
        for (; row_ < scores_.size() && text_.size() < piece_size; ++row_) {
            read_row();
            if (facts_.split_at_origin && facts_.crosses_origin() && facts_.length > facts_.gaps)
                write_parts();
            else
                write_row();
        }
        return nb::bytes(text_.begin(), text_.size());
    }

  private:
    struct Slot {  // a literal, and the field after it
        std::string literal;
        void (*write)(const RowData&, RowText&) = nullptr;
        nb::object texts{};
        const RowSide* side = nullptr;
        bool is_multiline = false;
    };

    const Genes& genes(nb::handle genes_of) {
        using String = std::string;
        using Members =
            std::tuple<String, Gene::Slices, Gene::Slices, bool, int64_t, String, String>;
        const auto [entry, is_new] = genes_.try_emplace(targets_.owner(row_));
        if (is_new)
            for (const nb::handle gene : genes_of(entry->first))
                entry->second.add(std::apply([](auto... members) { return Gene{members...}; },
                                             nb::cast<Members>(gene)));
        return entry->second;
    }

    void write_parts() {
        facts_.target.name = targets_.name(row_);
        facts_.parts = parts_.cut(facts_, facts_.target.coordinates);
        for (; facts_.part < facts_.parts.size(); ++facts_.part) {
            static_cast<RowPath&>(facts_) = facts_.parts[facts_.part];
            write_row();
        }
        facts_.parts.clear();
        facts_.part = 0;
    }

    void write_row() {
        const size_t start = text_.size();
        std::optional<std::pair<size_t, size_t>> lines;
        for (const Slot& slot : templates_.at(choices_.empty() ? 0 : choices_.at(row_))) {
            text_.add(slot.literal);
            const size_t before = text_.size();
            if (slot.write)
                slot.write(facts_, text_);
            else if (slot.texts.is_valid())
                text_.add(given_text(slot));
            if (slot.is_multiline) lines = {before, text_.size()};
        }
        if (lines) repeat_for_lines(start, lines->first, lines->second);
    }

    Slot slot(const std::string& literal, const std::string& name,
              const PythonFields& given) const {
        if (name.empty()) return {literal};
        if (const auto found = given.find(name); found != given.end()) {
            const auto& [by, texts] = found->second;
            return {literal, nullptr, texts,
                    by == "row"     ? nullptr
                    : by == "query" ? &queries_
                                    : &targets_};
        }
        for (const Field& field : fields())
            if (field.name == name) return {literal, field.write, {}, nullptr, field.is_multiline};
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

    std::string_view given_text(const Slot& slot) const {
        const size_t at = slot.side ? slot.side->owner(row_) : row_;
        PyObject* const text = PyList_GetItem(slot.texts.ptr(), Py_ssize_t(at));
        if (!text) throw nb::python_error();
        return nb::cast<std::string_view>(nb::handle(text));
    }

    void read_row() {
        facts_.query = queries_[row_];
        facts_.target = targets_[row_];
        facts_.score = facts_.sign * scores_[row_];
        if (row_ >= paths_.size()) return;
        const auto path = nb::cast<nb::tuple>(paths_[row_]);
        int64_t* const numbers[] = {&facts_.query_from,   &facts_.query_to, &facts_.target_from,
                                    &facts_.target_to,    &facts_.length,   &facts_.identities,
                                    &facts_.similarities, &facts_.gaps,     &facts_.missing};
        if (path.size() != std::size(numbers) + 1) throw std::invalid_argument("not a path");
        for (size_t at = 0; at < std::size(numbers); ++at)
            *numbers[at] = nb::cast<int64_t>(path[at]);
        facts_.cigar = nb::cast<std::string_view>(path[std::size(numbers)]);
    }

    const RowSide queries_, targets_;
    const std::vector<uint8_t> choices_;
    const std::vector<Score> scores_;
    const nb::list paths_;
    std::vector<std::vector<Slot>> templates_;
    std::map<size_t, Genes> genes_;
    RowData facts_{};
    RowText text_;
    OriginSplitter parts_;
    std::string row_text_;
    size_t row_ = 0;
};

}  // namespace nwsw
