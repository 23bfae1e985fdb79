// Approximate matching of several patterns (short sequences) in one text (a long sequence). For
// each pattern, it finds the minimum edit distance to any region of the text, and where the last
// such region ends.
#pragma once

#include <vector>

#include "scheme.hpp"
#include "worker.hpp"

namespace nwsw {

struct EditHit {
    int64_t distance;
    // The last match with this distance ends between these text positions, inclusive. They bound
    // the end of the match, and `from` is not its start.
    int64_t from, to;
};

// Returns how many patterns of at most this length fit in one scan.
int patterns_per_scan(const SimdBuild& build, int64_t max_pattern_length);

// Returns the best hit of each pattern. `costs` (the scoring parameters) must have the text along
// the rows of the DP matrix. `matching_codes` lists, for each letter code of a pattern, the codes
// of the text that match it at no cost. The job's progress advances by up to `work` during the
// scan, and is set back when the scan ends.
std::vector<EditHit> scan_edit_distances(const Costs& costs, const CodeLists& matching_codes,
                                         SequenceView text,
                                         const std::vector<SequenceView>& patterns, int64_t work,
                                         Worker& worker);

}  // namespace nwsw
