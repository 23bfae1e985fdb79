// The words that the down sequence is cut into, and where each occurs in the across one.
//
// Words are compared by a hash. A collision can only make a word seem to occur where it does not,
// so "nowhere" and "nowhere else" are certain, and those are all that the proofs use.
#pragma once

#include <vector>

#include "kernels.hpp"

namespace nwsw {

// Identical letters that each score the best that any pair does, along the diagonal from a cell.
struct Stretch {
    Cell start;
    int64_t length;

    int64_t end_row() const { return start.row + length; }
    int64_t diagonal() const { return start.column - start.row; }
};

class SharedWords {
  public:
    static constexpr int32_t nowhere = INT32_MAX;
    static constexpr int64_t bytes_per_word = 64;  // with all that is derived from them

    // Distances are from the diagonals between those of the table's two corners.
    struct Word {
        int32_t nearest = nowhere, second_nearest = nowhere;
        int32_t column = 0;  // of the nearest
    };

    // `letters` is how many the across sequence uses.
    static int length_for(int64_t size, size_t letters);

    SharedWords(const Costs& costs, Text down, Text across, int length, size_t letters);

    // The most words that occur once and lie in order, each grown as far as the letters agree.
    std::vector<Stretch> chain(Score best_pair) const;

    const int length;
    std::vector<Word> words;

  private:
    struct Alike {
        int32_t next, unsettled, last_column;  // -1 for none
    };

    int32_t distance(int32_t word, int64_t column) const;
    void settle(int32_t word, int64_t column);
    void occurs(int32_t first, int64_t column, std::vector<Alike>& alike);
    std::vector<Cell> anchors_in_order() const;

    const Costs& costs_;
    const Text down_, across_;
};

}  // namespace nwsw
