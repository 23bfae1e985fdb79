// Scores an existing alignment, given as two gapped rows of equal length. This is the C++
// counterpart of dp/rescore.py.
//
// The score is the sum of the substitution scores, less an opening penalty for each gap and an
// extension penalty for each residue in it. A gap at a free end costs nothing.
#pragma once

#include "kernels.hpp"

namespace nwsw {

// `down` is the query and `across` the target. `gap` is the gap character. Columns with a gap in
// both rows are skipped.
inline Score rescore(const Costs& costs, SequenceView down, SequenceView across, uint8_t gap) {
    enum ColumnKind { none, paired, insertion, deletion } kind = none;
    // A gap's penalty is subtracted only when the gap ends, since a trailing gap may be free.
    Score total = 0, gap_penalty = 0;
    bool is_free_gap = false;
    int64_t target_position = 0;
    for (int64_t index = 0; index < down.size; ++index) {
        const uint8_t query_residue = down.bytes[index], target_residue = across.bytes[index];
        if (query_residue == gap && target_residue == gap) continue;
        ColumnKind next_kind = paired;
        if (target_residue == gap)
            next_kind = insertion;
        else if (query_residue == gap)
            next_kind = deletion;
        if (next_kind != kind) {
            total -= is_free_gap ? 0 : gap_penalty;
            gap_penalty = next_kind == paired ? 0 : opening_at(costs, target_position);
            is_free_gap = kind == none && (next_kind == insertion ? costs.free_ends.down_start
                                                                  : costs.free_ends.across_start);
            kind = next_kind;
        }
        target_position += target_residue != gap;
        if (kind == paired)
            total += costs.substitution[costs.code[query_residue] * costs.alphabet_size +
                                        costs.code[target_residue]];
        else
            gap_penalty += kind == insertion ? costs.down_gap[costs.code[query_residue]]
                                             : costs.across_gap[costs.code[target_residue]];
    }
    is_free_gap |= kind == insertion ? costs.free_ends.down_end : costs.free_ends.across_end;
    return is_free_gap ? total : total - gap_penalty;
}

}  // namespace nwsw
