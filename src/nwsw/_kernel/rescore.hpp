// The score of two rows as they are written: the twin of dp/rescore.py.
#pragma once

#include "kernels.hpp"

namespace nwsw {

// The query is the down sequence. Columns that are gaps in both rows are passed over.
inline Score rescore(const Costs& costs, SequenceView down, SequenceView across, uint8_t gap) {
    enum Kind { none, pair, down_letter, across_letter } kind = none;
    Score total = 0, cost = 0;  // `cost` is that of the gap in progress
    bool is_free = false;
    int64_t column = 0;
    for (int64_t at = 0; at < down.size; ++at) {
        const uint8_t a = down.bytes[at], b = across.bytes[at];
        if (a == gap && b == gap) continue;
        const Kind next = b == gap ? down_letter : a == gap ? across_letter : pair;
        if (next != kind) {
            total -= is_free ? 0 : cost;
            cost = next == pair ? 0 : opening_at(costs, column);
            is_free = !kind && (next == down_letter ? costs.free_ends.down_start
                                                    : costs.free_ends.across_start);
            kind = next;
        }
        column += b != gap;
        if (kind == pair)
            total += costs.substitution[costs.code[a] * costs.alphabet_size + costs.code[b]];
        else
            cost += kind == down_letter ? costs.down_gap[costs.code[a]]
                                        : costs.across_gap[costs.code[b]];
    }
    is_free |= kind == down_letter ? costs.free_ends.down_end : costs.free_ends.across_end;
    return is_free ? total : total - cost;
}

}  // namespace nwsw
