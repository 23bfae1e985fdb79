// The least edit distance of each of a group of patterns within one text, and where it is last met.
#pragma once

#include <vector>

#include "scheme.hpp"
#include "worker.hpp"

namespace nwsw {

struct EditHit {
    int64_t distance;
    int64_t from, to;  // the last end with that distance lies between these, inclusive
};

// How many patterns of up to this length share a scan.
int patterns_per_scan(const SimdBuild& build, int64_t longest);

// The text runs down. `work` is counted as done on the way.
std::vector<EditHit> scan_edit_distances(const Costs& costs, const CodeLists& alike,
                                         SequenceView text,
                                         const std::vector<SequenceView>& patterns, int64_t work,
                                         Worker& worker);

}  // namespace nwsw
