// Scores an existing alignment, given as two gapped rows of equal length. This is the C++
// counterpart of dp/rescore.py.
//
// The score is the sum of the substitution scores, less an opening penalty for each gap and an
// extension penalty for each residue in it. A gap at a free end costs nothing.
#pragma once

#include "kernels.hpp"

namespace nwsw {

// `down` is the query and `across` the target. Columns with a gap in both rows are skipped.
inline Score rescore(const Costs& costs, SequenceView down, SequenceView across, uint8_t gap) {
    enum ColumnKind { none, paired, insertion, deletion } kind = none;
    Score total = 0, gap_cost = 0;
    bool is_free = false;
    int64_t target_position = 0;
    for (int64_t index = 0; index < down.size; ++index) {
        const uint8_t query_residue = down.bytes[index], target_residue = across.bytes[index];
        if (query_residue == gap && target_residue == gap) continue;
        ColumnKind next = paired;
        if (target_residue == gap)
            next = insertion;
        else if (query_residue == gap)
            next = deletion;
        if (next != kind) {
            total -= is_free ? 0 : gap_cost;
            gap_cost = next == paired ? 0 : opening_at(costs, target_position);
            is_free = kind == none && (next == insertion ? costs.free_ends.down_start
                                                         : costs.free_ends.across_start);
            kind = next;
        }
        target_position += target_residue != gap;
        if (kind == paired)
            total += costs.substitution[costs.code[query_residue] * costs.alphabet_size +
                                        costs.code[target_residue]];
        else
            gap_cost += kind == insertion ? costs.down_gap[costs.code[query_residue]]
                                          : costs.across_gap[costs.code[target_residue]];
    }
    is_free |= kind == insertion ? costs.free_ends.down_end : costs.free_ends.across_end;
    return is_free ? total : total - gap_cost;
}

}  // namespace nwsw
