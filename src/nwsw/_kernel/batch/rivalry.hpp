// Which results the caller would throw away. A pair that is proved to lose needs no exact score.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

struct Rivalry {
    bool twins = false;            // pairs 2k and 2k + 1 are two strands, and the better is kept
    int64_t top = 0;               // then each query's best so many, unless this is 0
    std::vector<int64_t> queries;  // of each pair, if `top` is set; a query's pairs are adjacent
    std::vector<Score>
        leasts;  // and only scores of at least this: none, one for all, or one for each pair,
                 // which is the same throughout a contest

    Score least(size_t pair) const {
        return leasts.empty() ? minus_infinity : leasts[leasts.size() > 1 ? pair : 0];
    }

    // The end of the pairs that compete with `first`, taking no more than an even `most` of them.
    size_t contest_end(size_t first, size_t count, size_t most) const {
        size_t end = first + (twins ? 2 : 1);
        while (top && end < count && end - first < most && queries[end] == queries[first]) ++end;
        return std::min(end, count);
    }

    // From scores that a contest's pairs are known to reach, to what each must reach to be kept.
    // A pair that only ties is still kept.
    std::vector<Score> floors(size_t first, std::vector<Score> reached) const {
        const size_t step = twins ? 2 : 1;
        std::vector<Score> bests;
        for (size_t at = 0; at + step <= reached.size(); at += step)
            bests.push_back(reached[at] = reached[at + step - 1] =
                                std::max(reached[at], reached[at + step - 1]));
        Score floor = least(first);
        if (top && size_t(top) <= bests.size()) {
            std::nth_element(bests.begin(), bests.begin() + (top - 1), bests.end(), std::greater());
            floor = std::max(floor, bests[size_t(top - 1)]);
        }
        for (Score& score : reached) score = std::max(score, floor);
        return reached;
    }
};

}  // namespace nwsw
