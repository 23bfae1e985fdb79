// The words that the down sequence is cut into, and where each occurs in the across one.
//
// Words are compared by a hash. A collision can only make a word seem to occur where it does not,
// so "nowhere" and "nowhere else" are certain, and those are all that the proofs use.
#pragma once

#include <vector>

#include "kernels.hpp"

namespace nwsw {

// Identical letters that each score the best that any pair does, along the diagonal from a cell.
struct MatchRegion {
    Cell start;
    int64_t length;

    int64_t end_row() const { return start.row + length; }
    int64_t diagonal() const { return start.column - start.row; }
};

class SharedKmers {
  public:
    static constexpr int32_t absent = INT32_MAX;
    static constexpr int64_t bytes_per_kmer = 64;  // with all that is derived from them

    // Distances are from the diagonals between those of the table's two corners.
    struct Occurrences {
        int32_t nearest = absent, second_nearest = absent;
        int32_t column = 0;  // of the nearest
    };

    // `letters` is how many the across sequence uses.
    static int kmer_length_for(int64_t size, size_t letters);

    SharedKmers(const Costs& costs, SequenceView down, SequenceView across, int length,
                size_t letters);

    // The most words that occur once and lie in order, each grown as far as the letters agree.
    std::vector<MatchRegion> chain(Score best_pair) const;

    const int length;
    std::vector<Occurrences> kmers;

  private:
    struct Alike {
        int32_t next, unsettled, last_column;  // -1 for none
    };

    int32_t distance(int32_t kmer, int64_t column) const;
    void settle(int32_t kmer, int64_t column);
    void occurs(int32_t first, int64_t column, std::vector<Alike>& alike);
    std::vector<Cell> anchors_in_order() const;

    const Costs& costs_;
    const SequenceView down_, across_;
};

}  // namespace nwsw
