// Short DNA within a few edits of somewhere in a long text, found in one pass for all the patterns.
//
// Cut a pattern into k / 2 + 1 parts. An alignment with at most k edits leaves some part with at
// most one. So the text there begins with a neighbour of that part's first letters: those letters
// with no edit or with one. Only where the text holds a neighbour is the edit distance worked out.
#pragma once

#include <optional>

#include "short_in_long/edit_scan.hpp"

namespace nwsw {

bool suits_neighbours(const Scheme& scheme, Text pattern, int64_t most_edits, bool eager);

// A pattern that is further away than `most_edits` gets some greater distance. Nothing, if repeats
// hold so many neighbours that a scan of every letter would be sooner.
std::optional<std::vector<Nearest>> scan_neighbours(const Costs& costs, Text text,
                                                    const std::vector<Text>& patterns,
                                                    int64_t most_edits, Worker& worker);

}  // namespace nwsw
