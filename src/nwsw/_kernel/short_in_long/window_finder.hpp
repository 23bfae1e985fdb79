// The parts of a long sequence that hold every alignment of a short one with at least some score.
//
// Cut the short one into words. An alignment spoils a word unless it pairs all of it with an
// identical copy. For any reward r > 0, `upper_bound(r)` is the most that an alignment could make
// of its score plus r for each spoiled word, whatever the long sequence were. So one that scores at
// least `lower_bound` spoils at most (best_case(r) - floor) / r words. It has spent at most
// best_case(0) - floor on gaps, so the others occur in the long sequence on nearby diagonals, and
// it lies within a known distance of each. Windows around every such cluster therefore hold all
// those alignments, ties included.
#pragma once

#include <optional>
#include <vector>

#include "short_in_long/kmer_index.hpp"
#include "short_in_long/window_alignment.hpp"

namespace nwsw {

// The long sequence runs down and has free ends. The opening is not negative.
class WindowFinder {
  public:
    WindowFinder(const Costs& costs, const KmerIndex& index, int64_t long_size,
                 SequenceView short_text);

    struct SeedCluster {
        int64_t seed_count = 0;
        SearchWindow window = {};
    };

    // Where most words agree. That proves nothing, but an alignment there gives a floor.
    SeedCluster best_seed_cluster(int kmer_length) const;

    // Apart and in order. Nothing, if no proof spares at least half of the long sequence.
    std::optional<std::vector<SearchWindow>> windows_reaching(Score lower_bound) const;

  private:
    struct Letter {
        Score same, other, gap;  // with itself, with the best other letter, and its cost in a gap
    };

    std::vector<int64_t> kmer_starts(int length) const;
    Score upper_bound(const std::vector<int64_t>& starts, int length, Score reward) const;
    std::optional<std::vector<int64_t>> diagonals(const std::vector<int64_t>& starts,
                                                  int length) const;
    int64_t most_inserted(Score lower_bound) const;
    SearchWindow around(int64_t diagonal, int64_t margin) const;

    const Costs& costs_;
    const KmerIndex& index_;
    const int64_t long_size_;
    std::vector<uint8_t> codes_;
    std::vector<Letter> letters_;  // by code
    Score long_gap_ = -minus_infinity, reward_ = -minus_infinity;
};

}  // namespace nwsw
