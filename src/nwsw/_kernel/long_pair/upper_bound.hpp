// What shared words prove about every alignment that reaches a known score, `lower_bound`.
//
// Such an alignment keeps near the corners' diagonals, since each step away loses a pair. A word
// that occurs nowhere that near is spoiled in it: by a mismatch, or by a gap in or over the word.
//
// The bound. Split the best pair's score into u + v. With R rows and C columns to go, a path adds
// u R + v C less its losses: at least `mismatch` for a mismatch, the opening for a gap, and the
// gap's own cost plus u, or v, for each letter in it. A recurrence over the words gives the least
// loss that spoils all the absent ones below a row (after the seed heuristic of A*PA; Groot
// Koerkamp and Ivanov, 2024). Each split gives a bound, and the lowest is used.
//
// Bridges. What is left between the bound and `lower_bound` pays for spoiling only t words more. So
// in an identical stretch, the path pairs one of the first t + 1 words that occur nowhere else
// near, and one of the last t + 1. Between the two, the diagonal beats every other way.
#pragma once

#include "long_pair/shared_kmers.hpp"

namespace nwsw {

// The most that a pair can score, and the least that a letter in a gap can cost.
struct ScoreLimits {
    Score pair, down_gap, across_gap;
    Score mismatch;  // the least that two unequal letters lose against `pair`
};

// The opening is not negative.
class UpperBound {
  public:
    UpperBound(const Costs& costs, ScoreLimits score_limits, const SharedKmers& kmers, Cell corner,
               Score lower_bound);

    // Whether a cell of this value could reach `score`, counting the words from `kmers_from_row`
    // on.
    bool may_reach(Score score, Score value, Cell cell, int64_t kmers_from_row) const;

    // The parts of the chain that every such alignment runs along.
    std::vector<MatchRegion> skipped_regions(const std::vector<MatchRegion>& chain) const;

  private:
    static constexpr Score scale = 16;  // so that a split need not be whole

    struct Split {
        Score down, across;       // u and v
        Score allowance;          // for a gap that is open already, and for a word that is begun
        std::vector<Score> loss;  // from each word on
    };

    bool is_absent(size_t kmer) const { return kmers_.kmers[kmer].nearest > radius_; }
    Score cheapest_edit(Score down, Score across) const;
    void add_split(Score down);

    const Costs& costs_;
    const ScoreLimits score_limits_;
    const SharedKmers& kmers_;
    const Cell corner_;
    const Score lower_bound_;
    const bool skips_rows_;  // at either end
    int64_t radius_ = SharedKmers::absent - 1;
    std::vector<Split> splits_;
};

}  // namespace nwsw
