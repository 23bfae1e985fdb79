// Lower bounds on the scores that the caller will report. A pair that is proved to score below its
// bound is pruned, and needs no exact score.
//
// Each strand or reading frame of a query and target is a pair of its own, called a "candidate".
// The caller keeps the best candidate of each query and target, then the best `top_k` targets for
// each query, and only scores that reach the minimum score. Pairs "compete" if one can displace
// another in this selection.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

struct TopKPruning {
    // Each run of this many consecutive pairs holds the candidates of one query and target.
    size_t candidates = 1;
    // The number of results that are kept for each query, or 0 to keep all.
    int64_t top_k = 0;
    // The query of each pair, if `top_k` is set. The pairs of a query are consecutive.
    std::vector<int64_t> query_numbers;
    // The minimum scores: none, one for all pairs, or one for each pair. Competing pairs all use
    // the minimum score of the first of them.
    std::vector<Score> min_scores;

    Score min_score(size_t pair) const {
        if (min_scores.empty()) return minus_infinity;
        return min_scores[min_scores.size() > 1 ? pair : 0];
    }

    size_t first_candidate(size_t pair) const { return pair - pair % candidates; }

    // Returns the index after the last pair that competes with `first`. It stops after about
    // `max_pairs` pairs, but never between the candidates of one query and target.
    size_t competitors_end(size_t first, size_t pair_count, size_t max_pairs) const {
        size_t end = first + candidates;
        while (top_k && end < pair_count && end - first < max_pairs &&
               query_numbers[end] == query_numbers[first])
            end += candidates;
        return std::min(end, pair_count);
    }

    // Returns the score that each competing pair must reach to be kept. `known_scores[i]` is a
    // score that pair `first + i` is known to reach. A pair that equals its bound is kept.
    std::vector<Score> lower_bounds(size_t first, std::vector<Score> known_scores) const {
        std::vector<Score> best_candidate_scores;
        for (size_t start = 0; start + candidates <= known_scores.size(); start += candidates) {
            best_candidate_scores.push_back(
                *std::max_element(&known_scores[start], &known_scores[start] + candidates));
            std::fill_n(&known_scores[start], candidates, best_candidate_scores.back());
        }
        Score lower_bound = min_score(first);
        if (top_k && size_t(top_k) <= best_candidate_scores.size()) {
            std::nth_element(best_candidate_scores.begin(),
                             best_candidate_scores.begin() + (top_k - 1),
                             best_candidate_scores.end(), std::greater());
            lower_bound = std::max(lower_bound, best_candidate_scores[size_t(top_k - 1)]);
        }
        for (Score& score : known_scores) score = std::max(score, lower_bound);
        return known_scores;
    }

    // Returns `lower_bounds` for every set of competing pairs in a job.
    std::vector<Score> all_lower_bounds(std::vector<Score> known_scores) const {
        for (size_t first = 0, end = 0; first < known_scores.size(); first = end) {
            end = competitors_end(first, known_scores.size(), known_scores.size());
            const std::vector<Score> bounds =
                lower_bounds(first, {known_scores.data() + first, known_scores.data() + end});
            std::copy(bounds.begin(), bounds.end(), known_scores.data() + first);
        }
        return known_scores;
    }
};

}  // namespace nwsw
