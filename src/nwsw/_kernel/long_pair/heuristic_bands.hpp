// Courses that only guess. They find the score of some real alignment, for the band to start from.
// A poor guess costs time, and never changes a result.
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

// Follows a chain, over the diagonals between each stretch and the next.
class ChainBand : public BandPolicy {
  public:
    ChainBand(const Costs& costs, Cell corner, std::vector<MatchRegion> chain)
        : corner_(corner), chain_(std::move(chain)) {
        // Where an end is free, the path may as well keep to its diagonal.
        const int64_t first = chain_.front().diagonal(), last = chain_.back().diagonal();
        const bool free_start =
            costs.local || (first > 0 ? costs.free_ends.across_start : costs.free_ends.down_start);
        const bool free_end =
            costs.local || (last < corner.column - corner.row ? costs.free_ends.across_end
                                                              : costs.free_ends.down_end);
        chain_.insert(chain_.begin(), {{0, free_start ? first : 0}, 0});
        chain_.push_back({{corner.row, free_end ? corner.row + last : corner.column}, 0});
    }

    std::optional<int64_t> narrow(DpRow& row, int64_t rows) const override {
        const auto behind = std::partition_point(chain_.begin() + 1, chain_.end() - 1,
                                                 [&](const MatchRegion& region) {
                                                     return region.start.row + margin <= row.number;
                                                 }) -
                            1;
        auto ahead = behind;
        int64_t lowest = behind->diagonal(), highest = lowest, slack = margin;
        while (ahead + 1 != chain_.end() && ahead->end_row() - margin < row.number + rows) {
            // Where the sequences share no word, the best path wanders.
            const int64_t unshared =
                std::min(ahead[1].start.row - ahead->end_row(),
                         ahead[1].start.column - ahead->start.column - ahead->length);
            slack = std::max(slack, margin + unshared / 8);
            ++ahead;
            lowest = std::min(lowest, ahead->diagonal());
            highest = std::max(highest, ahead->diagonal());
        }
        const int64_t from = std::max(row.number + lowest, behind->start.column) - slack;
        const int64_t reach =
            std::min(row.number + highest, ahead->start.column + ahead->length) + slack;
        row.trim(std::clamp(from, row.first, row.last()),
                 std::clamp(reach + rows, row.first, row.last()));
        return std::clamp(reach, row.first, corner_.column);
    }

    // The insides of the long stretches, which are taken on trust.
    std::vector<MatchRegion> skipped_regions() const {
        std::vector<MatchRegion> insides;
        for (const auto& [start, length] : chain_)
            if (length > 8 * margin)
                insides.push_back(
                    {{start.row + margin, start.column + margin}, length - 2 * margin});
        return insides;
    }

  private:
    static constexpr int64_t margin = 32;

    const Cell corner_;
    std::vector<MatchRegion> chain_;
};

}  // namespace nwsw
