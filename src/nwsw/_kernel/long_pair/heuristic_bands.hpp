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
    // Tests set `skips_every_match`, to skip even the short matches of short sequences.
    ChainBand(const Costs& costs, Cell corner, std::vector<MatchRegion> chain,
              bool skips_every_match)
        : is_local_(costs.local), corner_(corner), chain_(std::move(chain)) {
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
        choose_skipped_regions(skips_every_match);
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
    const std::vector<MatchRegion>& skipped_regions() const { return skipped_regions_; }

    void pass_skipped_region(Score value) override { entry_values_.push_back(value); }

    // Returns the alignment that the heuristic pass found, given its end. `match_score` is the
    // highest substitution score.
    KnownAlignment alignment_to(ScoredCell end, Score match_score) const {
        KnownAlignment alignment = {{}, end.score};
        if (end.score == minus_infinity) return alignment;
        // A local alignment may have started after the latest match, unless it scores more than the
        // rows since then allow.
        const auto drop_matches_if_bypassed = [&](Score value, int64_t row) {
            if (is_local_ && !alignment.matches.empty() &&
                value <= match_score * (row - alignment.matches.back().region.end_row()))
                alignment.matches.clear();
        };
        for (size_t index = 0; index < entry_values_.size(); ++index) {
            const MatchRegion& region = skipped_regions_[index];
            if (region.end_row() > end.cell.row) break;
            drop_matches_if_bypassed(entry_values_[index], region.start.row);
            alignment.matches.push_back({region, entry_values_[index]});
        }
        drop_matches_if_bypassed(end.score, end.cell.row);
        return alignment;
    }

  private:
    static constexpr int64_t margin = 32;  // the cells computed on each side of a match

    // Returns how far into each of two consecutive matches the cells are computed. The further
    // apart they are, the likelier it is that the best path leaves them early.
    static int64_t overlap_between(const MatchRegion& first, const MatchRegion& second) {
        const int64_t distance = std::max(second.start.row - first.end_row(),
                                          second.start.column - first.start.column - first.length);
        return std::clamp<int64_t>(2 * distance, 1, margin);
    }

    void choose_skipped_regions(bool skips_every_match) {
        // A shorter match is often off the best path, and skipping it saves little.
        constexpr int64_t min_length = 32, min_length_per_overlap = 4;
        for (size_t index = 1; index + 1 < chain_.size(); ++index) {
            const auto [start, length] = chain_[index];
            const int64_t head =
                skips_every_match ? 1 : overlap_between(chain_[index - 1], chain_[index]);
            const int64_t tail =
                skips_every_match ? 1 : overlap_between(chain_[index], chain_[index + 1]);
            if (length > (skips_every_match
                              ? head + tail
                              : std::max(min_length, min_length_per_overlap * (head + tail))))
                skipped_regions_.push_back(
                    {{start.row + head, start.column + head}, length - head - tail});
        }
    }

    const bool is_local_;
    const Cell corner_;
    std::vector<MatchRegion> chain_, skipped_regions_;
    std::vector<Score> entry_values_;  // the score at the start of each skipped region passed
};

}  // namespace nwsw
