// Finds what an alignment has in each of some equal bins along a region of its target's record.
// This is the C++ counterpart of model/bins.py, which explains the rules and the result's letters.
#pragma once

#include <string>
#include <utility>

#include "rows/fields.hpp"

namespace nwsw {

class TargetBins {
  public:
    // The region has `size` positions, at least one, and begins at the record's `offset`.
    TargetBins(CoordinateMap coordinates, int64_t offset, int64_t size, int64_t bins)
        : coordinates_(coordinates), offset_(offset), size_(size), bins_(bins) {}

    std::string operations(std::string_view cigar, int64_t target_from, int64_t target_to) const {
        std::string result(size_t(bins_), unaligned);
        fill(result, '=', target_from, target_to);
        std::vector<Slice> mismatches;
        std::vector<std::pair<char, Slice>> indels;
        int64_t index = target_from;
        for_each_run(cigar, [&](int64_t length, char operation) {
            if (operation == 'I') {
                const int64_t residue = residue_beside_insertion(index, target_from);
                indels.push_back({operation, {residue, residue + 1}});
                return;
            }
            if (operation == 'X')
                for_each_slice(index, index + length,
                               [&](Slice one) { mismatches.push_back(one); });
            if (operation == 'D') indels.push_back({operation, {index, index + length}});
            if (operation == cigar_missing_data) fill(result, operation, index, index + length);
            index += length;
        });
        add_mismatches(result, mismatches);
        for (const auto& [operation, slice] : indels)
            fill(result, operation, slice.first, slice.second);
        return result;
    }

  private:
    using Slice = std::pair<int64_t, int64_t>;
    static constexpr char unaligned = '.', some_mismatches = 'x', mostly_mismatches = 'X';

    // Visits the slices of the region that a slice of the aligned target covers.
    template <class Visit>
    void for_each_slice(int64_t start, int64_t stop, Visit visit) const {
        coordinates_.split_at_origin(start, stop, [&](int64_t turn, int64_t from, int64_t to) {
            const int64_t shift = offset_ + turn * coordinates_.circle_length,
                          one_end = coordinates_.record_offset(from) - shift,
                          other_end = coordinates_.record_offset(to) - shift;
            const Slice slice = {std::max<int64_t>(std::min(one_end, other_end), 0),
                                 std::min(std::max(one_end, other_end), size_)};
            if (slice.first < slice.second) visit(slice);
        });
    }

    void fill_slice(std::string& result, char letter, Slice slice) const {
        const auto [start, stop] = slice;
        const int64_t end = std::max((stop - 1) * bins_ / size_ + 1, stop * bins_ / size_);
        std::fill(result.begin() + start * bins_ / size_, result.begin() + end, letter);
    }

    void fill(std::string& result, char letter, int64_t start, int64_t stop) const {
        for_each_slice(start, stop, [&](Slice slice) { fill_slice(result, letter, slice); });
    }

    int64_t residue_beside_insertion(int64_t index, int64_t target_from) const {
        const int64_t next_end = coordinates_.record_offset(index + 1) - offset_;
        const bool is_next_outside = next_end < 0 || next_end > size_;
        return index > target_from || (is_next_outside && index > 0) ? index - 1 : index;
    }

    void add_mismatches(std::string& result, std::vector<Slice>& slices) const {
        if (size_ <= bins_) {
            for (const Slice& slice : slices) fill_slice(result, some_mismatches, slice);
            return;
        }
        // A position that mismatches in several turns of a circle counts once.
        std::sort(slices.begin(), slices.end());
        std::vector<int64_t> counts(result.size());
        int64_t position = 0;
        for (const auto& [start, stop] : slices) {
            for (position = std::max(position, start); position < stop; ++position) {
                const size_t bin = size_t(position * bins_ / size_);
                const int64_t count = ++counts[bin];
                const bool is_majority = count > 1 && 2 * count * bins_ > size_;
                result[bin] = is_majority ? mostly_mismatches : some_mismatches;
            }
        }
    }

    const CoordinateMap coordinates_;
    const int64_t offset_, size_, bins_;
};

}  // namespace nwsw
