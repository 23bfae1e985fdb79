// Heuristic bands of the dynamic programming matrix, which may miss the optimal alignment.
//
// Filling one gives the score of some real alignment, which `ExactBand` then uses as a lower bound.
// A poor heuristic costs time but never changes a result. `corner` is the bottom right cell of the
// matrix, and a diagonal is numbered column - row.
#pragma once

#include <algorithm>

#include "long_pair/band_policy.hpp"
#include "long_pair/shared_kmers.hpp"

namespace nwsw {

// Keeps `width` columns on each side of each row's best cell.
class BeamBand : public BandPolicy {
  public:
    BeamBand(Cell corner, int64_t width) : corner_(corner), width_(width) {}

    std::optional<int64_t> narrow(DpRow& row, int64_t) const override {
        int64_t centre = row.first;
        for (int64_t column = row.first; column <= row.last(); ++column)
            if (row.value(column) > row.value(centre)) centre = column;
        row.trim(std::max(row.first, centre - width_), std::min(row.last(), centre + width_));
        return std::min(centre + width_, corner_.column);
    }

  private:
    const Cell corner_;
    const int64_t width_;
};

// Follows a chain of exact matches, and covers the diagonals between each match and the next.
class ChainBand : public BandPolicy {
  public:
    ChainBand(const Costs& costs, Cell corner, std::vector<MatchRegion> chain)
        : corner_(corner), chain_(std::move(chain)) {
        // Add an empty match at each end of the chain. Where end gaps are free, it stays on the
        // diagonal of its neighbour; otherwise it lies in the corner of the matrix.
        const int64_t first_diagonal = chain_.front().diagonal(),
                      last_diagonal = chain_.back().diagonal();
        const bool free_start = costs.local || (first_diagonal > 0 ? costs.free_ends.across_start
                                                                   : costs.free_ends.down_start);
        const bool free_end =
            costs.local || (last_diagonal < corner.column - corner.row ? costs.free_ends.across_end
                                                                       : costs.free_ends.down_end);
        chain_.insert(chain_.begin(), {{0, free_start ? first_diagonal : 0}, 0});
        chain_.push_back({{corner.row, free_end ? corner.row + last_diagonal : corner.column}, 0});
    }

    std::optional<int64_t> narrow(DpRow& row, int64_t rows) const override {
        // The band spans the matches from `previous`, which starts above this row, to `next`, which
        // reaches below the coming rows.
        const auto previous =
            std::partition_point(chain_.begin() + 1, chain_.end() - 1,
                                 [&](const MatchRegion& region) {
                                     return region.start.row + margin <= row.number;
                                 }) -
            1;
        auto next = previous;
        int64_t min_diagonal = previous->diagonal(), max_diagonal = min_diagonal, slack = margin;
        while (next + 1 != chain_.end() && next->end_row() - margin < row.number + rows) {
            // Between matches the best path can drift, so the band widens with their distance.
            const int64_t unmatched_length =
                std::min(next[1].start.row - next->end_row(),
                         next[1].start.column - next->start.column - next->length);
            slack = std::max(slack, margin + unmatched_length / 8);
            ++next;
            min_diagonal = std::min(min_diagonal, next->diagonal());
            max_diagonal = std::max(max_diagonal, next->diagonal());
        }
        const int64_t left_edge =
            std::max(row.number + min_diagonal, previous->start.column) - slack;
        const int64_t right_edge =
            std::min(row.number + max_diagonal, next->start.column + next->length) + slack;
        row.trim(std::clamp(left_edge, row.first, row.last()),
                 std::clamp(right_edge + rows, row.first, row.last()));
        return std::clamp(right_edge, row.first, corner_.column);
    }

    // Returns the interiors of the long matches. The heuristic pass assumes that the path follows
    // them, and does not compute their cells.
    std::vector<MatchRegion> skipped_regions() const {
        std::vector<MatchRegion> interiors;
        for (const auto& [start, length] : chain_)
            if (length > 8 * margin)
                interiors.push_back(
                    {{start.row + margin, start.column + margin}, length - 2 * margin});
        return interiors;
    }

  private:
    static constexpr int64_t margin = 32;  // cells computed around a match and inside its ends

    const Cell corner_;
    std::vector<MatchRegion> chain_;
};

}  // namespace nwsw
