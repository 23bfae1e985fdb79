// Alignment scores of one sequence against many, one pair per 8-bit SIMD lane (Rognes, 2011). The
// shared sequence runs down the rows of the DP matrix. The alignment is local, or else
// `SemiGlobal`: each of the many sequences, which run across the columns, lies wholly within the
// shared one, as a barcode does in a read.
//
// In the recurrence, `across` and `down` are the scores of ending in a horizontal or vertical gap
// (Gotoh's E and F), and `open` is the cost of a gap's first residue:
//
//   best(i,j)     = max(best(i-1,j-1) + substitution score, across, down), and 0 too if local
//   across(i,j+1) = max(best(i,j) - open, across(i,j) - extend), and likewise down(i+1,j)
//
// Invariant: a byte holds its score plus `byte_bias`, which is high enough to prevent underflow. A
// lane can overflow only after a cell has passed `ceiling`. The lane's score is then reported as
// minus infinity, and the caller retries the pair with a wider kernel.
#pragma once

#include "lane_sequences.hpp"

namespace nwsw {
namespace {

// The number of columns filled in one pass over the rows: as many as stay in registers.
constexpr int columns_per_pass = vector_bytes == 64 ? column_block : column_block / 2;

// `Linear` is for linear gap penalties, whose opening penalty is zero.
template <bool SemiGlobal, bool Linear>
class ByteScores {
    // What a row carries over from the column to the left of the current pass.
    struct LeftBytes {
        Bytes best, across;
    };

  public:
    ByteScores(const Costs& costs, const LaneGroup& group)
        : costs_(costs),
          group_(group),
          bias_(byte_bias(costs, group.columns)),
          columns_(round_up_to_block(group.columns)),
          across_codes_(static_cast<Bytes*>(group.scratch)),
          left_(reinterpret_cast<LeftBytes*>(across_codes_ + columns_)) {}

    void run() {
        interleave<uint8_t>(costs_, group_.across, group_.size, columns_, padding, across_codes_);
        const Bytes zero = splat<uint8_t>(bias_);
        for (int64_t i = 0; i < group_.rows; ++i) left_[i] = {zero, top_row(1)};

        const Score ceiling = UINT8_MAX - costs_.max_substitution;
        Bytes lane_max = zero, scores = zero, lengths = {};
        for (int lane = 0; lane < group_.size; ++lane)
            lengths[lane] = uint8_t(group_.across[lane].size);
        for (int64_t j = 0; j < columns_; j += columns_per_pass) {
            Bytes maxima[columns_per_pass] = {};
            // A semi-global score is the maximum of a lane's last column. So maxima are needed only
            // where a sequence ends, or where scores may be high enough to overflow.
            const bool any_sequence_ends =
                any((lengths > uint8_t(j)) & (lengths <= uint8_t(j + columns_per_pass)));
            if (!SemiGlobal || any_sequence_ends ||
                bias_ + (j + columns_per_pass) * costs_.max_substitution > ceiling)
                fill_columns</*TrackMaxima=*/true>(j, maxima);
            else
                fill_columns</*TrackMaxima=*/false>(j, maxima);
            for (int k = 0; k < columns_per_pass; ++k) {
                lane_max = max(lane_max, maxima[k]);
                scores =
                    lengths == uint8_t(j + k + 1) ? max(maxima[k], top_row(j + k + 1)) : scores;
            }
        }
        for (int lane = 0; lane < group_.size; ++lane)
            group_.ends[lane].score = lane_max[lane] > ceiling
                                          ? minus_infinity
                                          : (SemiGlobal ? scores : lane_max)[lane] - bias_;
    }

  private:
    // The biased score of row 0 in column j.
    Bytes top_row(int64_t j) const {
        return splat<uint8_t>(bias_ -
                              (SemiGlobal && j ? costs_.opening + j * costs_.down_gap[0] : 0));
    }

    // Fills `columns_per_pass` columns from top to bottom, and reports each one's maximum if
    // `TrackMaxima` is set. In local mode, column_maxima[0] is the maximum of all these columns.
    template <bool TrackMaxima>
    void fill_columns(int64_t j, Bytes* column_maxima) {
        const Bytes zero = splat<uint8_t>(bias_), extend = splat<uint8_t>(costs_.down_gap[0]),
                    open = splat<uint8_t>(costs_.opening + costs_.down_gap[0]);
        Bytes profile[shuffle_size][columns_per_pass], diagonal[columns_per_pass],
            down[columns_per_pass];
        Bytes maxima[columns_per_pass] = {};
        for (uint32_t codes = group_.down_code_mask; codes; codes &= codes - 1) {
            const int down_code = __builtin_ctz(codes);
            for (int k = 0; k < columns_per_pass; ++k)
                profile[down_code][k] = look_up<shuffle_size>(
                    costs_.shuffle_tables + down_code * shuffle_size, across_codes_[j + k]);
        }
        for (int k = 0; k < columns_per_pass; ++k) {
            diagonal[k] = top_row(j + k);
            down[k] = top_row(j + k + 1) - open;
        }

        const uint8_t *const code = costs_.code, *const down_sequence = group_.down[0].bytes;
        LeftBytes* const left = left_;
        for (int64_t i = 0, rows = group_.rows; i < rows; ++i) {
            const Bytes* const substitution = profile[code[down_sequence[i]]];
            Bytes best = left[i].best, across = Linear ? best - open : left[i].across;
#pragma GCC unroll 8
            for (int k = 0; k < columns_per_pass; ++k) {
                Bytes paired = diagonal[k] + substitution[k];
                diagonal[k] = best;
                if (!SemiGlobal) {
                    paired = max(paired, zero);
                    maxima[0] = max(maxima[0], paired);
                }
                best = max(max(paired, down[k]), across);
                if (SemiGlobal && TrackMaxima) maxima[k] = max(maxima[k], best);
                const Bytes opened = best - open;
                across = Linear ? opened : max(across - extend, opened);
                down[k] = Linear ? opened : max(down[k] - extend, opened);
            }
            left[i].best = best;
            if (!Linear) left[i].across = across;
        }
        for (int k = 0; k < columns_per_pass; ++k) column_maxima[k] = maxima[k];
    }

    const Costs& costs_;
    const LaneGroup& group_;
    const Score bias_;
    const int64_t columns_;
    Bytes* const across_codes_;
    LeftBytes* const left_;
};

void byte_scores(const Costs& costs, const LaneGroup& group) {
    if (costs.local)
        ByteScores</*SemiGlobal=*/false, /*Linear=*/false>(costs, group).run();
    else if (costs.opening)
        ByteScores</*SemiGlobal=*/true, /*Linear=*/false>(costs, group).run();
    else
        ByteScores</*SemiGlobal=*/true, /*Linear=*/true>(costs, group).run();
}

}  // namespace
}  // namespace nwsw
