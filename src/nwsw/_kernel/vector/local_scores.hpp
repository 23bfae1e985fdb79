// Local scores of one sequence against many: a pair per 8-bit lane (Rognes, 2011).
//
//   best(i,j)     = max(0, best(i-1,j-1) + pair, across(i,j), down(i,j))
//   across(i,j+1) = max(best(i,j) - open, across(i,j) - extend), and likewise down(i+1,j)
//
// Invariant: a byte holds its value plus `zero`, which is high enough that nothing wraps below.
// A lane can wrap above only after its peak has passed `ceiling`, and is then reported as -1.
#pragma once

#include "lane_letters.hpp"

namespace nwsw {
namespace {

// As many columns as stay in registers.
constexpr int side_by_side = vector_bytes == 64 ? column_block : column_block / 2;

void local_scores(const Costs& costs, const Group& group) {
    const Score extend_cost = costs.down_gap[0], open_cost = costs.opening + extend_cost;
    const Score bias = max(open_cost + extend_cost, -costs.lowest), ceiling = 255 - costs.highest;
    const Bytes zero = splat<uint8_t>(bias);
    const Bytes open = splat<uint8_t>(open_cost), extend = splat<uint8_t>(extend_cost);

    const int64_t rows = group.rows;
    const int64_t columns = whole_blocks(group.columns);
    struct Left {
        Bytes best, across;
    };
    Bytes* const letters = static_cast<Bytes*>(group.scratch);
    Left* const left = reinterpret_cast<Left*>(letters + columns);
    interleave<uint8_t>(costs, group.across, group.size, columns, padding, letters);
    for (int64_t i = 0; i < rows; ++i) left[i] = {zero, zero};

    const uint8_t* const code = costs.code;
    const uint8_t* const down_text = group.down[0].bytes;
    Bytes peak = zero;
    for (int64_t j = 0; j < columns; j += side_by_side) {
        Bytes profile[shuffle_size][side_by_side], diagonal[side_by_side], down[side_by_side];
        for (int letter = 0; letter < costs.letters; ++letter)
            for (int k = 0; k < side_by_side; ++k)
                profile[letter][k] =
                    look_up<shuffle_size>(costs.shuffles + letter * shuffle_size, letters[j + k]);
        for (int k = 0; k < side_by_side; ++k) diagonal[k] = down[k] = zero;

        for (int64_t i = 0; i < rows; ++i) {
            const Bytes* const pair = profile[code[down_text[i]]];
            Bytes best = left[i].best, across = left[i].across;
#pragma GCC unroll 8
            for (int k = 0; k < side_by_side; ++k) {
                const Bytes paired = max(diagonal[k] + pair[k], zero);
                diagonal[k] = best;
                peak = max(peak, paired);
                best = max(max(paired, down[k]), across);
                const Bytes opened = best - open;
                across = max(across - extend, opened);
                down[k] = max(down[k] - extend, opened);
            }
            left[i] = {best, across};
        }
    }
    for (int lane = 0; lane < group.size; ++lane)
        group.ends[lane].score = peak[lane] > ceiling ? -1 : peak[lane] - bias;
}

}  // namespace
}  // namespace nwsw
