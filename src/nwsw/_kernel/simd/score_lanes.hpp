// Alignment scores of many pairs at once, one pair per SIMD lane of 8 or 16 bits (Rognes, 2011).
// The `down` sequence runs along the rows of the DP matrix, and the `across` sequence along its
// columns. The alignment is local, or else `SemiGlobal`: each across sequence lies wholly within
// the down sequence, as a barcode does in a read.
//
// In the recurrence, `across` and `down` are the scores of ending in a horizontal or vertical gap
// (Gotoh's E and F), and `open` is the cost of a gap's first residue:
//
//   best(i,j)     = max(best(i-1,j-1) + substitution score, across, down)
//   across(i,j+1) = max(best(i,j) - open, across(i,j) - extend), and likewise down(i+1,j)
//
// A local alignment may start anywhere with a score of 0. That is had by never letting `down` fall
// below 0, which in 16 bits takes no instruction of its own.
//
// Invariant, in 8 bits: a lane holds its score plus `byte_bias`, which is high enough to prevent
// underflow. A lane can overflow only after a cell has passed `ceiling_`. The lane's score is then
// reported as minus infinity, and the caller retries the pair with a wider kernel. In 16 bits, the
// caller has checked that no score overflows.
#pragma once

#include "lane_sequences.hpp"

namespace nwsw {
namespace {

// `T` is uint8_t or int16_t. `SharesDown`: all lanes have the same down sequence. `Linear` is for
// linear gap penalties, whose opening penalty is zero.
template <class T, bool SharesDown, bool SemiGlobal = false, bool Linear = false>
class ScoreLanes {
    using V = Vector<T>;
    static constexpr bool in_bytes = sizeof(T) == 1;

    // What a row carries over from the column to the left of the current pass.
    struct LeftCell {
        V best, across;
    };

  public:
    ScoreLanes(const Costs& costs, const LaneGroup& group)
        : costs_(costs),
          group_(group),
          bias_(in_bytes ? byte_bias(costs, group.columns) : 0),
          ceiling_(in_bytes ? UINT8_MAX - costs.max_substitution : INT16_MAX),
          sequences_(costs, group, /*score_offset=*/0),
          left_(static_cast<LeftCell*>(sequences_.unused_scratch())) {}

    void run() {
        sequences_.interleave_sequences(group_);
        const V zero = splat<T>(bias_);
        for (int64_t i = 0; i < group_.rows; ++i) left_[i] = {zero, top_row(1)};

        V lane_max = zero, scores = zero, lengths = {}, has_pair = {};
        for (int lane = 0; lane < group_.size; ++lane) {
            lengths[lane] = T(group_.across[lane].size);
            has_pair[lane] = 1;
        }
        for (int64_t j = 0; j < group_.columns; j += columns_per_pass) {
            V maxima[columns_per_pass] = {};
            // A semi-global score is the maximum of a lane's last column. So maxima are needed only
            // where a sequence ends, or where scores may be high enough to overflow.
            const bool any_sequence_ends =
                any((lengths > T(j)) & (lengths <= T(j + columns_per_pass)));
            if (!SemiGlobal || any_sequence_ends ||
                bias_ + (j + columns_per_pass) * costs_.max_substitution > ceiling_)
                fill_columns</*TrackMaxima=*/true>(j, maxima);
            else
                fill_columns</*TrackMaxima=*/false>(j, maxima);
            for (int k = 0; k < columns_per_pass; ++k) {
                lane_max = max(lane_max, maxima[k]);
                scores = lengths == T(j + k + 1) ? max(maxima[k], top_row(j + k + 1)) : scores;
            }
            const bool all_overflowed = !any((has_pair != 0) & (lane_max <= T(ceiling_)));
            if (all_overflowed) break;
        }
        for (int lane = 0; lane < group_.size; ++lane)
            group_.ends[lane].score = lane_max[lane] > ceiling_
                                          ? minus_infinity
                                          : (SemiGlobal ? scores : lane_max)[lane] - bias_;
    }

  private:
    // The biased score of row 0 in column j.
    V top_row(int64_t j) const {
        return splat<T>(bias_ - (SemiGlobal && j ? costs_.opening + j * costs_.down_gap[0] : 0));
    }

    // Fills the `columns_per_pass` columns after column j from top to bottom, and reports each
    // one's maximum if `TrackMaxima` is set. In local mode, column_maxima[0] is the maximum of all
    // these columns.
    template <bool TrackMaxima>
    void fill_columns(int64_t j, V* column_maxima) {
        const V zero = splat<T>(bias_), extend = splat<T>(costs_.down_gap[0]),
                open = splat<T>(costs_.opening + costs_.down_gap[0]);
        const LaneSequences<T, SharesDown> sequences = sequences_;
        Profile<T, columns_per_pass> profile;
        sequences.fill_profile(sequences.across_codes(j + 1), profile);
        V diagonal[columns_per_pass], down[columns_per_pass], maxima[columns_per_pass] = {};
        for (int k = 0; k < columns_per_pass; ++k) {
            diagonal[k] = top_row(j + k);
            down[k] = SemiGlobal ? top_row(j + k + 1) - open : zero;
        }

        LeftCell* const left = left_;
        for (int64_t i = 0, rows = group_.rows; i < rows; ++i) {
            const auto substitution = sequences.row_scores(i + 1, profile);
            V best = left[i].best, across = Linear ? best - open : left[i].across;
#pragma GCC unroll 8
            for (int k = 0; k < columns_per_pass; ++k) {
                const V paired = diagonal[k] + substitution(k);
                diagonal[k] = best;
                if (!SemiGlobal) maxima[0] = max(maxima[0], paired);
                best = max(max(paired, down[k]), across);
                if (SemiGlobal && TrackMaxima) maxima[k] = max(maxima[k], best);
                const V opened = best - open;
                V extended_down = down[k] - extend;
                if constexpr (!in_bytes)
                    extended_down = saturating_subtract(down[k], extend);
                else if (!SemiGlobal)
                    extended_down = max(extended_down, zero);
                across = Linear ? opened : max(across - extend, opened);
                down[k] = Linear ? opened : max(extended_down, opened);
            }
            left[i].best = best;
            if (!Linear) left[i].across = across;
        }
        for (int k = 0; k < columns_per_pass; ++k) column_maxima[k] = maxima[k];
    }

    const Costs& costs_;
    const LaneGroup& group_;
    const Score bias_, ceiling_;
    const LaneSequences<T, SharesDown> sequences_;
    LeftCell* const left_;
};

void byte_scores(const Costs& costs, const LaneGroup& group) {
    constexpr bool shares_down = true, semi_global = true;
    if (costs.local)
        ScoreLanes<uint8_t, shares_down>(costs, group).run();
    else if (costs.opening)
        ScoreLanes<uint8_t, shares_down, semi_global>(costs, group).run();
    else
        ScoreLanes<uint8_t, shares_down, semi_global, /*Linear=*/true>(costs, group).run();
}

void local_scores(const Costs& costs, const LaneGroup& group) {
    group.shares_down ? ScoreLanes<int16_t, /*SharesDown=*/true>(costs, group).run()
                      : ScoreLanes<int16_t, /*SharesDown=*/false>(costs, group).run();
}

}  // namespace
}  // namespace nwsw
