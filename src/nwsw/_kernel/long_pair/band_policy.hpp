// The interface that decides which cells of the dynamic programming (DP) matrix are computed.
//
// The matrix of two long sequences is swept (filled row by row), and only a band of each row is
// kept. A band policy chooses that band: `ExactBand` keeps every optimal path, while `BeamBand` and
// `ChainBand` are heuristics.
#pragma once

#include <optional>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

// Consecutive cells of one row of the DP matrix.
struct DpRow {
    int64_t number = 0;
    int64_t first = 0;  // the column of cells[0]
    // Each holds the best score in its cell, and the best score of a gap that leaves it downwards.
    std::vector<BoundaryCell> cells;

    int64_t last() const { return first + int64_t(cells.size()) - 1; }
    Score value(int64_t column) const { return cells[size_t(column - first)].best; }

    // Keeps only the columns from `from` to `to`, inclusive.
    void trim(int64_t from, int64_t to) {
        cells.resize(size_t(to - first + 1));
        cells.erase(cells.begin(), cells.begin() + (from - first));
        first = from;
    }
};

class BandPolicy {
  public:
    virtual ~BandPolicy() = default;

    // Trims `row` to the band, and returns the band's right edge in that row, as a column number.
    // The edge moves one column right with each of the next `rows` rows, so those rows need no
    // column beyond the returned one plus `rows`. Returns nothing if the band holds no more cells.
    virtual std::optional<int64_t> narrow(DpRow& row, int64_t rows) const = 0;

    // Reports the score of an alignment that the sweep has found, which may narrow the band.
    virtual void raise_lower_bound(Score) {}

    // Reports that the sweep has passed its next skipped region (an exact match whose cells are not
    // computed), and the score with which it entered that region.
    virtual void pass_skipped_region(Score) {}
};

}  // namespace nwsw
