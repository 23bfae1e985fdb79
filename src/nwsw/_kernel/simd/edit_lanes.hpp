// Bit-parallel edit distances of several patterns within one text (Myers, 1999). Each SIMD lane
// holds one pattern, and each bit one row of its DP matrix D:
//
//   D(i,j) = min(D(i-1,j-1) + mismatch(i,j), D(i-1,j) + 1, D(i,j-1) + 1),  D(0,j) = 0
//
// Row 0 is all zeros because a pattern may start anywhere in the text. A column is stored as its
// vertical differences: `plus` marks +1 and `minus` marks -1 (Myers's Pv and Mv). The next column
// follows in a few operations on each machine word. Myers's formulas are rewritten in terms of
// mismatch masks, which shortens each column's dependency chain.
//
// Invariant: a pattern ends in the top bit of the last word. The bits below the pattern's start
// match every letter and begin with no difference, so they stay copies of row 0.
#pragma once

#include "vector_ops.hpp"

namespace nwsw {
namespace {

// Advances all patterns through one block of the text, and records each pattern's lowest distance.
// T is the machine word, and `OneWord` promises that every pattern fits in one word.
template <class T, bool OneWord>
void sweep_edits(const EditScanBlock& block) {
    using V = Vector<T>;
    constexpr int top_bit = 8 * sizeof(T) - 1, vectors = edit_vectors;
    const int64_t words = OneWord ? 1 : block.words;
    const V* const mismatch_masks = static_cast<const V*>(block.mismatch_masks);
    V* const state = static_cast<V*>(block.state);

    // With one word, all of the state stays in registers.
    V local_column[2 * vectors], distance[vectors], min_distance[vectors];
    V* const column = OneWord ? local_column : state + 2 * vectors;
    for (int k = 0; k < vectors; ++k) min_distance[k] = distance[k] = state[k];
    for (int k = 0; OneWord && k < 2 * vectors; ++k) local_column[k] = state[2 * vectors + k];

    for (int64_t j = 0; j < block.text.size; ++j) {
        const V* const column_masks =
            mismatch_masks + block.code[block.text.bytes[j]] * words * vectors;
        // The horizontal difference (+1 or -1) that each word passes on to the next.
        V carry_plus[vectors] = {}, carry_minus[vectors] = {};
        for (int64_t word = 0; word < words; ++word) {
#pragma GCC unroll 4
            for (int k = 0; k < vectors; ++k) {
                V &plus = column[2 * (word * vectors + k)],
                  &minus = column[2 * (word * vectors + k) + 1];
                const V mismatches = column_masks[word * vectors + k],
                        diagonal_blocked = mismatches & ~carry_minus[k];
                const V carry_starts = and_not(plus, diagonal_blocked), sum = carry_starts + plus;
                const V horizontal_plus = or_and_not(minus, and_not(diagonal_blocked, plus), sum),
                        horizontal_minus = or_and_not(carry_starts, plus, sum);
                const V shifted_plus = (horizontal_plus + horizontal_plus) | carry_plus[k],
                        shifted_minus = (horizontal_minus + horizontal_minus) | carry_minus[k];
                // The complement of Myers's Xv = Eq | Mv.
                const V not_xv = and_not(mismatches, minus);
                plus = or_and_not(shifted_minus, not_xv, shifted_plus);
                minus = and_not(shifted_plus, not_xv);
                carry_plus[k] = horizontal_plus >> top_bit;
                carry_minus[k] = horizontal_minus >> top_bit;
            }
        }
#pragma GCC unroll 4
        for (int k = 0; k < vectors; ++k) {
            distance[k] += carry_plus[k] - carry_minus[k];
            // Distances fit in 32 bits, and not every CPU can compare wider lanes.
            min_distance[k] =
                (V)min((Vector<int32_t>)min_distance[k], (Vector<int32_t>)distance[k]);
        }
    }
    for (int k = 0; k < vectors; ++k) {
        state[k] = distance[k];
        state[vectors + k] = min_distance[k];
    }
    for (int k = 0; OneWord && k < 2 * vectors; ++k) state[2 * vectors + k] = local_column[k];
}

}  // namespace
}  // namespace nwsw
