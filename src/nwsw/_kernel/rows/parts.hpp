// Splits an alignment at the origin of its circular target, for output formats whose rows cannot
// cross it. This is the C++ counterpart of model/parts.py.
//
// Each part lies within one turn (one end-to-end copy) of the circle, and begins and ends with a
// match or mismatch column. Gaps next to an origin therefore belong to no part.
#pragma once

#include <algorithm>
#include <deque>
#include <utility>

#include "rows/fields.hpp"

namespace nwsw {

class OriginSplitter {
  public:
    // Returns the parts, longest first. Their CIGAR strings are valid until the next call.
    std::vector<RowPath> split(const RowPath& path, CoordinateMap circle) {
        parts_.clear();
        cigars_.clear();
        int64_t query_index = path.query_from, target_index = path.target_from, current_turn = 0;
        for_each_run(path.cigar, [&](int64_t size, char operation) {
            const int64_t run_end = operation == 'I' ? target_index : target_index + size;
            circle.split_at_origin(
                target_index, run_end, [&](int64_t turn, int64_t start, int64_t stop) {
                    if (turn != current_turn) finish_part();
                    current_turn = turn;
                    const int64_t length = operation == 'I' ? size : stop - start;
                    add(length, operation, query_index, start);
                    if (operation != 'D') query_index += length;
                });
            target_index = run_end;
        });
        finish_part();
        std::stable_sort(parts_.begin(), parts_.end(),
                         [](const RowPath& a, const RowPath& b) { return a.length > b.length; });
        return parts_;
    }

  private:
    // Appends a CIGAR run to the current part. Gaps count only once a match or mismatch follows.
    void add(int64_t size, char operation, int64_t query_index, int64_t target_index) {
        const bool is_gap = operation == 'I' || operation == 'D';
        if (!part_.length) {
            if (is_gap) return;
            part_.query_from = query_index;
            part_.target_from = target_index;
            cigars_.emplace_back();
        }
        RowText& cigar = cigars_.back();
        cigar.add_number(size);
        cigar.add(operation);
        if (is_gap) {
            pending_gaps_ += size;
            return;
        }
        part_.query_to = query_index + size;
        part_.target_to = target_index + size;
        part_.length += pending_gaps_ + size;
        part_.gaps += std::exchange(pending_gaps_, 0);
        if (operation == '=') part_.identities += size;
        part_.similarities = part_.identities;  // no format that splits rows shows similarities
        if (operation == cigar_missing_data) part_.missing += size;
        cigar_size_ = cigar.size();
    }

    void finish_part() {
        if (part_.length) {
            part_.cigar = {cigars_.back().begin(), cigar_size_};
            parts_.push_back(part_);
        }
        part_ = {};
        pending_gaps_ = 0;
    }

    std::vector<RowPath> parts_;
    std::deque<RowText> cigars_;
    RowPath part_ = {};
    int64_t pending_gaps_ = 0;
    size_t cigar_size_ = 0;
};

}  // namespace nwsw
