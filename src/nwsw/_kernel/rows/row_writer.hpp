// Writes the output rows of a batch of alignment results, without a Python call for each row.
//
// A template is a list in which literal text and field names alternate. A field's text comes from
// C++ (rows/fields.cpp) or from a list that Python prepared. The output is returned in pieces small
// enough to stay in the cache.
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

// The queries or the targets of a batch: a Python `PreparedBlock` (the sequences as they were
// aligned), and each output row's index into that block.
class RowSequences {
  public:
    RowSequences(nb::handle block, nb::handle index)
        : block_(nb::borrow(block)),
          records_(block.attr("records")),
          record_indices_(block.attr("record_indices")),
          coordinate_maps_(block.attr("coordinate_maps")),
          is_aligned_as_read_(!nb::len(coordinate_maps_)),
          prepared_residues_(nb::cast<std::string_view>(block.attr("joined"))),
          record_residues_(nb::cast<std::string_view>(records_.attr("joined"))),
          qualities_(nb::cast<std::string_view>(records_.attr("qualities"))),
          bounds_(nb::cast<RecordBounds>(block.attr("bounds"))),
          record_bounds_(nb::cast<RecordBounds>(records_.attr("bounds"))),
          index_(nb::cast<Indices>(index)) {}

    size_t record_index(size_t row) const {
        return is_aligned_as_read_ ? index_.at(row)
                                   : nb::cast<size_t>(record_indices_[index_.at(row)]);
    }

    std::string_view name(size_t row) const {
        return nb::cast<std::string_view>(records_.attr("names")[record_index(row)]);
    }

    PreparedSequence operator[](size_t row) const {
        const size_t position = index_.at(row), record = record_index(row);
        PreparedSequence prepared = {
            {},
            slice_at(record_residues_, record_bounds_, record),
            qualities_.empty() ? "" : slice_at(qualities_, record_bounds_, record),
            slice_at(prepared_residues_, bounds_, position),
            {}};
        if (prepared.quality.substr(0, 1) == " ")
            prepared.quality = "";  // a placeholder: only other records of the block have qualities
        if (!is_aligned_as_read_) {
            auto& [offset, step, circle_length] = prepared.coordinates;
            std::tie(offset, step, circle_length) =
                nb::cast<std::tuple<int64_t, int64_t, int64_t>>(coordinate_maps_[position]);
        }
        return prepared;
    }

  private:
    // These references keep the viewed strings alive.
    nb::object block_, records_, record_indices_, coordinate_maps_;
    bool is_aligned_as_read_;  // the records were aligned whole, as they were read
    std::string_view prepared_residues_, record_residues_, qualities_;
    RecordBounds bounds_, record_bounds_;
    Indices index_;
};

class RowWriter {
  public:
    using Templates = std::vector<std::vector<std::string>>;
    // For each field that Python prepared: what indexes it ("row", "query" or "target"), and its
    // texts.
    using PythonFields = std::map<std::string, std::pair<std::string, nb::list>>;

    RowWriter(const Templates& templates, std::vector<uint8_t> template_indices,
              const PythonFields& python_fields, nb::handle results, RowOptions options)
        : queries_(results.attr("pairs").attr("queries"),
                   results.attr("pairs").attr("query_index")),
          targets_(results.attr("pairs").attr("targets"),
                   results.attr("pairs").attr("target_index")),
          template_indices_(std::move(template_indices)),
          scores_(nb::cast<std::vector<Score>>(results.attr("scores"))),
          paths_(nb::object(results.attr("paths"))) {
        static_cast<RowOptions&>(data_) = options;
        for (const auto& items : templates) {
            auto& slots = templates_.emplace_back();
            for (size_t position = 0; position < items.size(); position += 2)
                slots.push_back(make_slot(items[position],
                                          position + 1 < items.size() ? items[position + 1] : "",
                                          python_fields));
        }
    }

    // Returns the next piece of output, which is empty only at the end.
    nb::bytes next() {
        constexpr size_t piece_size = 1 << 18;
        text_.clear();
        for (; row_ < scores_.size() && text_.size() < piece_size; ++row_) {
            read_row();
            // An alignment of gaps alone has no parts, so it is never split.
            if (data_.split_at_origin && data_.crosses_origin() && data_.length > data_.gaps)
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
        const RowSequences* sequences = nullptr;
        bool is_multiline = false;
    };

    // Writes one row for each part of an alignment that crosses a circular target's origin.
    void write_parts() {
        data_.target.name = targets_.name(row_);
        data_.parts = splitter_.split(data_, data_.target.coordinates);
        for (; data_.part < data_.parts.size(); ++data_.part) {
            static_cast<RowPath&>(data_) = data_.parts[data_.part];
            write_row();
        }
        data_.parts.clear();
        data_.part = 0;
    }

    void write_row() {
        const size_t start = text_.size();
        std::optional<std::pair<size_t, size_t>> lines;
        for (const Slot& slot :
             templates_.at(template_indices_.empty() ? 0 : template_indices_.at(row_))) {
            text_.add(slot.literal);
            const size_t before = text_.size();
            if (slot.write)
                slot.write(data_, text_);
            else if (slot.texts.is_valid())
                text_.add(python_text(slot));
            if (slot.is_multiline) lines = {before, text_.size()};
        }
        if (lines) repeat_for_lines(start, lines->first, lines->second);
    }

    Slot make_slot(const std::string& literal, const std::string& name,
                   const PythonFields& python_fields) const {
        if (name.empty()) return {literal};
        if (const auto entry = python_fields.find(name); entry != python_fields.end()) {
            const auto& [indexed_by, texts] = entry->second;
            if (indexed_by == "row") return {literal, nullptr, texts};
            return {literal, nullptr, texts, indexed_by == "query" ? &queries_ : &targets_};
        }
        for (const Field& field : fields())
            if (field.name == name) return {literal, field.write, {}, nullptr, field.is_multiline};
        throw std::invalid_argument("no such field");
    }

    // Replaces the row at `start` by one copy for each line of its field between `from` and `to`.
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

    std::string_view python_text(const Slot& slot) const {
        const size_t position = slot.sequences ? slot.sequences->record_index(row_) : row_;
        PyObject* const text = PyList_GetItem(slot.texts.ptr(), Py_ssize_t(position));
        if (!text) throw nb::python_error();
        return nb::cast<std::string_view>(nb::handle(text));
    }

    void read_row() {
        data_.query = queries_[row_];
        data_.target = targets_[row_];
        data_.score = data_.sign * scores_[row_];
        if (row_ >= paths_.size()) return;
        const auto path = nb::cast<nb::tuple>(paths_[row_]);
        int64_t* const numbers[] = {&data_.query_from,   &data_.query_to, &data_.target_from,
                                    &data_.target_to,    &data_.length,   &data_.identities,
                                    &data_.similarities, &data_.gaps,     &data_.missing};
        if (path.size() != std::size(numbers) + 1) throw std::invalid_argument("not a path");
        for (size_t position = 0; position < std::size(numbers); ++position)
            *numbers[position] = nb::cast<int64_t>(path[position]);
        data_.cigar = nb::cast<std::string_view>(path[std::size(numbers)]);
    }

    const RowSequences queries_, targets_;
    const std::vector<uint8_t> template_indices_;
    const std::vector<Score> scores_;
    const nb::list paths_;
    std::vector<std::vector<Slot>> templates_;
    RowData data_{};
    RowText text_;
    OriginSplitter splitter_;
    std::string row_text_;
    size_t row_ = 0;
};

}  // namespace nwsw
