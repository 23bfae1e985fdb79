// Which results the caller would throw away. A pair that is proved to lose needs no exact score.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

struct TopKPruning {
    size_t candidates = 1;  // so many pairs in a row are strands or frames; the best is kept
    int64_t top_k = 0;      // then each query's best so many, unless this is 0
    std::vector<int64_t>
        query_numbers;              // of each pair, if `top_k` is set; a query's pairs are adjacent
    std::vector<Score> min_scores;  // and only scores of at least this: none, one for all, or one
                                    // for each pair, of which the first serves a whole contest

    Score min_score(size_t pair) const {
        return min_scores.empty() ? minus_infinity : min_scores[min_scores.size() > 1 ? pair : 0];
    }

    size_t first_candidate(size_t pair) const { return pair - pair % candidates; }

    // The end of the pairs that compete with `first`, taking about `most` of them at the most.
    size_t competitors_end(size_t first, size_t count, size_t most) const {
        size_t end = first + candidates;
        while (top_k && end < count && end - first < most &&
               query_numbers[end] == query_numbers[first])
            end += candidates;
        return std::min(end, count);
    }

    // From scores that a contest's pairs are known to reach, to what each must reach to be kept.
    // A pair that only ties is still kept.
    std::vector<Score> lower_bounds(size_t first, std::vector<Score> reached) const {
        std::vector<Score> bests;
        for (size_t at = 0; at + candidates <= reached.size(); at += candidates) {
            bests.push_back(*std::max_element(&reached[at], &reached[at] + candidates));
            std::fill_n(&reached[at], candidates, bests.back());
        }
        Score lower_bound = min_score(first);
        if (top_k && size_t(top_k) <= bests.size()) {
            std::nth_element(bests.begin(), bests.begin() + (top_k - 1), bests.end(),
                             std::greater());
            lower_bound = std::max(lower_bound, bests[size_t(top_k - 1)]);
        }
        for (Score& score : reached) score = std::max(score, lower_bound);
        return reached;
    }

    // The same for all the pairs of a job.
    std::vector<Score> all_lower_bounds(std::vector<Score> reached) const {
        for (size_t first = 0, end = 0; first < reached.size(); first = end) {
            end = competitors_end(first, reached.size(), reached.size());
            const std::vector<Score> own =
                lower_bounds(first, {reached.data() + first, reached.data() + end});
            std::copy(own.begin(), own.end(), reached.data() + first);
        }
        return reached;
    }
};

}  // namespace nwsw
