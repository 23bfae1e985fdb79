// A pair seen as a short sequence in a long one, and its best alignment within a window of that.
#pragma once

#include "batch/plan.hpp"
#include "long_pair/long_pair.hpp"

namespace nwsw {

struct Window {
    int64_t from, to;

    bool holds(Window other) const { return from <= other.from && other.to <= to; }
};

// The long sequence runs down.
struct Sides {
    Sides(const Scheme& scheme, const Pair& pair)
        : transposed(pair.target.size > pair.query.size),
          costs(scheme.costs(transposed)),
          down(transposed ? pair.target : pair.query),
          across(transposed ? pair.query : pair.target),
          key(transposed, transposed ? pair.target_index : pair.query_index) {}

    // Whether an alignment may lie anywhere in the long one, at the same costs.
    bool suit_windows() const {
        return costs.opening >= 0 && !costs.profile.size && across.size &&
               (costs.local || (costs.free.down_start && costs.free.down_end));
    }

    bool holds_short_whole() const {
        return !costs.local && !costs.free.across_start && !costs.free.across_end;
    }

    const bool transposed;
    const Costs& costs;
    const Text down, across;
    const std::pair<bool, uint32_t> key;
};

// In the whole pair's positions.
struct InWindow {
    Window window;
    End end;
    Result result;
};

inline InWindow align_in(Window window, const Sides& sides, bool trace, Worker& worker) {
    // The short sequence may hang over the long one's true ends alone.
    Costs costs = sides.costs;
    costs.free.across_start &= window.from == 0;
    costs.free.across_end &= window.to == sides.down.size;
    LongPair pair(costs, {sides.down.bytes + window.from, window.to - window.from}, sides.across,
                  worker);
    InWindow found = {window, {}, std::move(pair.align(trace, minus_infinity)[0])};
    found.end = {found.result.score, {pair.end().row + window.from, pair.end().column}};
    if (!trace) return found;
    Result& result = found.result;
    (sides.transposed ? result.target_from : result.query_from) += window.from;
    (sides.transposed ? result.target_to : result.query_to) += window.from;
    return found;
}

}  // namespace nwsw
