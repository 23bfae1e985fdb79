// Finds windows (regions) of a long sequence that contain every alignment of a short sequence whose
// score reaches a lower bound L. The argument generalizes the q-gram lemma to affine gap penalties.
//
// Cut the short sequence into n k-mers that do not overlap. An alignment "breaks" a k-mer unless it
// aligns all of it to an identical copy, without gaps. For a reward r >= 0, let U(r) be the
// maximum, over all alignments to any long sequence, of the score plus r for each broken k-mer;
// `upper_bound` computes it.
//
// For r > 0, an alignment that scores at least L breaks at most (U(r) - L) / r k-mers, so the rest
// of the n occur exactly in the long sequence, as seeds. The alignment loses at most U(0) - L to
// gaps, so those seeds lie on nearby diagonals, and the alignment lies within a known distance of
// each seed. Windows around every such cluster of seeds therefore contain all these alignments,
// ties included.
#pragma once

#include <optional>
#include <vector>

#include "short_in_long/kmer_index.hpp"
#include "short_in_long/window_alignment.hpp"

namespace nwsw {

// The long sequence must run along the rows of the DP matrix and have free end gaps, and the gap
// opening penalty must not be negative.
class WindowFinder {
  public:
    WindowFinder(const Costs& costs, const KmerIndex& index, int64_t long_size,
                 SequenceView short_sequence);

    struct SeedCluster {
        int64_t seed_count = 0;
        SearchWindow window = {};
    };

    // Returns the window with the most seeds on nearby diagonals. This is a heuristic, but the
    // alignment in that window gives a lower bound on the score.
    SeedCluster best_seed_cluster(int kmer_length) const;

    // Returns disjoint, sorted windows that contain every alignment that reaches `lower_bound`, or
    // nullopt if the seeds cannot rule out at least half of the long sequence.
    std::optional<std::vector<SearchWindow>> windows_reaching(Score lower_bound) const;

  private:
    struct ResidueScores {
        Score match;     // the substitution score against the same residue
        Score mismatch;  // the highest substitution score against any other residue
        Score gap;       // the gap extension penalty
    };

    std::vector<int64_t> kmer_starts(int length) const;
    Score upper_bound(const std::vector<int64_t>& starts, int length, Score reward) const;
    std::optional<std::vector<int64_t>> seed_diagonals(const std::vector<int64_t>& starts,
                                                       int length) const;
    int64_t max_inserted_bases(Score lower_bound) const;
    SearchWindow window_around(int64_t diagonal, int64_t margin) const;

    const Costs& costs_;
    const KmerIndex& index_;
    const int64_t long_size_;
    std::vector<uint8_t> codes_;                 // of the short sequence
    std::vector<ResidueScores> scores_by_code_;  // indexed by letter code
    // The lowest gap extension penalty of any residue of the long sequence.
    Score min_long_gap_penalty_ = -minus_infinity;
    // The reward r for a broken k-mer.
    Score reward_ = -minus_infinity;
};

}  // namespace nwsw
