// A pair seen as a short sequence in a long one, and its best alignment within a window of that.
#pragma once

#include "batch/plan.hpp"
#include "long_pair/long_pair.hpp"

namespace nwsw {

struct SearchWindow {
    int64_t from, to;

    bool holds(SearchWindow other) const { return from <= other.from && other.to <= to; }
};

// The long sequence runs down.
struct OrientedPair {
    OrientedPair(const Scheme& scheme, const SequencePair& pair)
        : transposed(pair.target.size > pair.query.size),
          costs(scheme.costs(transposed)),
          down(transposed ? pair.target : pair.query),
          across(transposed ? pair.query : pair.target),
          long_sequence_key(transposed, transposed ? pair.target_index : pair.query_index) {}

    // Whether an alignment may lie anywhere in the long one, at the same costs.
    bool supports_windows() const {
        return costs.opening >= 0 && !costs.gap_profile.size && across.size &&
               (costs.local || (costs.free_ends.down_start && costs.free_ends.down_end));
    }

    bool aligns_all_of_short() const {
        return !costs.local && !costs.free_ends.across_start && !costs.free_ends.across_end;
    }

    const bool transposed;
    const Costs& costs;
    const SequenceView down, across;
    const std::pair<bool, uint32_t> long_sequence_key;
};

// In the whole pair's positions.
struct WindowAlignment {
    SearchWindow window;
    ScoredCell end;
    AlignmentResult result;
};

inline WindowAlignment align_in_window(SearchWindow window, const OrientedPair& oriented,
                                       bool trace, Worker& worker) {
    // The short sequence may hang over the long one's true ends alone.
    Costs costs = oriented.costs;
    costs.free_ends.across_start &= window.from == 0;
    costs.free_ends.across_end &= window.to == oriented.down.size;
    LongPairAligner pair(costs, {oriented.down.bytes + window.from, window.to - window.from},
                         oriented.across, worker);
    WindowAlignment found = {window, {}, std::move(pair.align(trace, minus_infinity)[0])};
    found.end = {found.result.score, {pair.end().row + window.from, pair.end().column}};
    if (!trace) return found;
    AlignmentResult& result = found.result;
    (oriented.transposed ? result.target_from : result.query_from) += window.from;
    (oriented.transposed ? result.target_to : result.query_to) += window.from;
    return found;
}

}  // namespace nwsw
