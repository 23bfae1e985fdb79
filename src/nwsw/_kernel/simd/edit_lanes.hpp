// Edit distances of patterns within one text: a pattern per lane, a row per bit (Myers, 1999).
//
// A column of the table is held as its vertical differences, `plus` and `minus`, of which the next
// column follows in a few operations on each word. The text's ends are free, so row 0 is all zeros.
// Myers's formulas are turned round to use mismatches, which makes a column's chain of steps
// shorter.
//
// Invariant: a pattern ends in the top bit of the last word. The bits below its start match every
// letter and begin with no difference, so they stay copies of row 0.
#pragma once

#include "vector_ops.hpp"

namespace nwsw {
namespace {

template <class T, bool OneWord>
void sweep_edits(const EditScanBlock& sweep) {
    using V = Vector<T>;
    constexpr int top = 8 * sizeof(T) - 1, side = edit_vectors;
    const int64_t words = OneWord ? 1 : sweep.words;
    const V* const mismatch_masks = static_cast<const V*>(sweep.mismatch_masks);
    V* const state = static_cast<V*>(sweep.state);

    // With one word, all of the state stays in registers.
    V held[2 * side], distance[side], least[side];
    V* const column = OneWord ? held : state + 2 * side;
    for (int k = 0; k < side; ++k) least[k] = distance[k] = state[k];
    for (int k = 0; OneWord && k < 2 * side; ++k) held[k] = state[2 * side + k];

    for (int64_t j = 0; j < sweep.text.size; ++j) {
        const V* const miss = mismatch_masks + sweep.code[sweep.text.bytes[j]] * words * side;
        V rise[side] = {}, fall[side] = {};  // the horizontal difference below each word
        for (int64_t word = 0; word < words; ++word) {
#pragma GCC unroll 4
            for (int k = 0; k < side; ++k) {
                V &plus = column[2 * (word * side + k)], &minus = column[2 * (word * side + k) + 1];
                const V differs = miss[word * side + k], unreached = differs & ~fall[k];
                const V starts = and_not(plus, unreached), carried = starts + plus;
                const V rises = or_and_not(minus, and_not(unreached, plus), carried),
                        falls = or_and_not(starts, plus, carried);
                const V risen = (rises + rises) | rise[k], fallen = (falls + falls) | fall[k];
                const V costly = and_not(differs, minus);
                plus = or_and_not(fallen, costly, risen);
                minus = and_not(risen, costly);
                rise[k] = rises >> top;
                fall[k] = falls >> top;
            }
        }
#pragma GCC unroll 4
        for (int k = 0; k < side; ++k) {
            distance[k] += rise[k] - fall[k];
            // Distances fit the low half of a lane, and not every CPU compares wider ones.
            least[k] = (V)min((Vector<int32_t>)least[k], (Vector<int32_t>)distance[k]);
        }
    }
    for (int k = 0; k < side; ++k) {
        state[k] = distance[k];
        state[side + k] = least[k];
    }
    for (int k = 0; OneWord && k < 2 * side; ++k) state[2 * side + k] = held[k];
}

}  // namespace
}  // namespace nwsw
