// Scores of one sequence against many: a pair per 8-bit lane (Rognes, 2011). They are local, or
// `Fitted`: each across sequence lies whole within the down one, as a barcode does in a read.
//
//   best(i,j)     = max(best(i-1,j-1) + pair, across(i,j), down(i,j)), and 0 too if local
//   across(i,j+1) = max(best(i,j) - open, across(i,j) - extend), and likewise down(i+1,j)
//
// Invariant: a byte holds its value plus `byte_bias`, which is high enough that nothing wraps
// below. A lane can wrap above only after a cell has passed `ceiling`, and is then handed back.
#pragma once

#include "lane_sequences.hpp"

namespace nwsw {
namespace {

// As many columns as stay in registers.
constexpr int side_by_side = vector_bytes == 64 ? column_block : column_block / 2;

template <bool Fitted, bool Linear>
class ByteScores {
    struct LeftBytes {
        Bytes best, across;
    };

  public:
    ByteScores(const Costs& costs, const LaneGroup& group)
        : costs_(costs),
          group_(group),
          bias_(byte_bias(costs, group.columns)),
          columns_(round_up_to_block(group.columns)),
          letters_(static_cast<Bytes*>(group.scratch)),
          left_(reinterpret_cast<LeftBytes*>(letters_ + columns_)) {}

    void run() {
        interleave<uint8_t>(costs_, group_.across, group_.size, columns_, padding, letters_);
        const Bytes zero = splat<uint8_t>(bias_);
        for (int64_t i = 0; i < group_.rows; ++i) left_[i] = {zero, top(1)};

        const Score ceiling = 255 - costs_.max_substitution;
        Bytes highest = zero, scores = zero, lengths = {};
        for (int lane = 0; lane < group_.size; ++lane)
            lengths[lane] = uint8_t(group_.across[lane].size);
        for (int64_t j = 0; j < columns_; j += side_by_side) {
            Bytes peaks[side_by_side] = {};
            const bool has_end =
                any((lengths > uint8_t(j)) & (lengths <= uint8_t(j + side_by_side)));
            if (!Fitted || has_end ||
                bias_ + (j + side_by_side) * costs_.max_substitution > ceiling)
                sweep<true>(j, peaks);
            else
                sweep<false>(j, peaks);
            for (int k = 0; k < side_by_side; ++k) {
                highest = max(highest, peaks[k]);
                scores = lengths == uint8_t(j + k + 1) ? max(peaks[k], top(j + k + 1)) : scores;
            }
        }
        for (int lane = 0; lane < group_.size; ++lane)
            group_.ends[lane].score = highest[lane] > ceiling
                                          ? minus_infinity
                                          : (Fitted ? scores : highest)[lane] - bias_;
    }

  private:
    // The value of row 0.
    Bytes top(int64_t j) const {
        return splat<uint8_t>(bias_ - (Fitted && j ? costs_.opening + j * costs_.down_gap[0] : 0));
    }

    // A few columns, from top to bottom. Locally, one peak serves them all.
    template <bool Peaks>
    void sweep(int64_t j, Bytes* column_peaks) {
        const Bytes zero = splat<uint8_t>(bias_), extend = splat<uint8_t>(costs_.down_gap[0]),
                    open = splat<uint8_t>(costs_.opening + costs_.down_gap[0]);
        Bytes profile[shuffle_size][side_by_side], diagonal[side_by_side], down[side_by_side];
        Bytes peaks[side_by_side] = {};
        for (uint32_t rest = group_.down_code_mask; rest; rest &= rest - 1) {
            const int letter = __builtin_ctz(rest);
            for (int k = 0; k < side_by_side; ++k)
                profile[letter][k] = look_up<shuffle_size>(
                    costs_.shuffle_tables + letter * shuffle_size, letters_[j + k]);
        }
        for (int k = 0; k < side_by_side; ++k) {
            diagonal[k] = top(j + k);
            down[k] = top(j + k + 1) - open;
        }

        const uint8_t *const code = costs_.code, *const down_text = group_.down[0].bytes;
        LeftBytes* const left = left_;
        for (int64_t i = 0, rows = group_.rows; i < rows; ++i) {
            const Bytes* const pair = profile[code[down_text[i]]];
            Bytes best = left[i].best, across = Linear ? best - open : left[i].across;
#pragma GCC unroll 8
            for (int k = 0; k < side_by_side; ++k) {
                Bytes paired = diagonal[k] + pair[k];
                diagonal[k] = best;
                if (!Fitted) {
                    paired = max(paired, zero);
                    peaks[0] = max(peaks[0], paired);
                }
                best = max(max(paired, down[k]), across);
                if (Fitted && Peaks) peaks[k] = max(peaks[k], best);
                const Bytes opened = best - open;
                across = Linear ? opened : max(across - extend, opened);
                down[k] = Linear ? opened : max(down[k] - extend, opened);
            }
            left[i].best = best;
            if (!Linear) left[i].across = across;
        }
        for (int k = 0; k < side_by_side; ++k) column_peaks[k] = peaks[k];
    }

    const Costs& costs_;
    const LaneGroup& group_;
    const Score bias_;
    const int64_t columns_;
    Bytes* const letters_;
    LeftBytes* const left_;
};

void byte_scores(const Costs& costs, const LaneGroup& group) {
    if (costs.local)
        ByteScores<false, false>(costs, group).run();
    else if (costs.opening)
        ByteScores<true, false>(costs, group).run();
    else
        ByteScores<true, true>(costs, group).run();
}

}  // namespace
}  // namespace nwsw
