// Cuts one sequence into non-overlapping k-mers, and finds where each occurs in a second sequence.
//
// `down` is the sequence along the rows of the dynamic programming (DP) matrix, and `across` the
// one along its columns. The k-mers are those of `down`. They are compared by hash. A collision can
// only make a k-mer seem to occur where it does not, so "occurs nowhere" and "occurs nowhere else"
// are certain. The proofs in upper_bound.hpp and near_diagonal.hpp rely on nothing more.
#pragma once

#include <vector>

#include "kernels.hpp"

namespace nwsw {

// An exact match along one diagonal, in which every residue has the highest substitution score.
struct MatchRegion {
    Cell start;
    int64_t length;

    int64_t end_row() const { return start.row + length; }
    int64_t diagonal() const { return start.column - start.row; }
};

// An alignment of which only the score and some exact matches are known.
struct KnownAlignment {
    struct Match {
        MatchRegion region;
        Score value;  // the alignment's score up to the start of the region
    };
    std::vector<Match> matches;  // in row order
    Score score = minus_infinity;
};

class SharedKmers {
  public:
    static constexpr int32_t absent = INT32_MAX;
    static constexpr int64_t bytes_per_kmer = 64;  // including the tables derived from it

    // The distances of a k-mer's two nearest occurrences, or `absent`. A distance is the number of
    // diagonals by which an occurrence lies outside those between the matrix's two corners.
    struct Occurrences {
        int32_t nearest = absent, second_nearest = absent;
        int32_t column = 0;  // where the nearest occurrence starts in `across`
    };

    // Returns a k at which a k-mer rarely occurs by chance in a sequence of this size.
    // `alphabet_size` is the number of distinct letters in `across`.
    static int kmer_length_for(int64_t size, size_t alphabet_size);

    SharedKmers(const Costs& costs, SequenceView down, SequenceView across, int length,
                size_t alphabet_size);

    // Returns the longest collinear chain of k-mers that occur once, each extended in both
    // directions to an exact match.
    std::vector<MatchRegion> chain(Score max_substitution) const;

    const int length;  // k
    std::vector<Occurrences> kmers;

  private:
    // A node in a linked list of the k-mers of `down` that share a hash, in row order. Only the
    // first node's `first_pending` and `last_column` are used. Each field is -1 for none.
    struct KmerCopy {
        int32_t next;
        int32_t first_pending;  // the first copy that the scan of `across` has not passed
        int32_t last_column;    // the latest occurrence in `across`
    };

    int32_t distance(int32_t kmer, int64_t column) const;
    void record_repeat_occurrence(int32_t kmer, int64_t column);
    void record_occurrence(int32_t first, int64_t column, std::vector<KmerCopy>& copies);
    std::vector<Cell> anchors_in_order() const;

    const Costs& costs_;
    const SequenceView down_, across_;
};

}  // namespace nwsw
