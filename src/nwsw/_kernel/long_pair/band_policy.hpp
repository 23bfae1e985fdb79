// The interface that decides which cells of the dynamic programming (DP) matrix are computed.
//
// A long pair's matrix is swept, which means filled row by row, and only a band of each row is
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

    // Trims the row to the band, and returns the band's right edge: a column of this row such that
    // the next `rows` rows need no cell right of the diagonal through it. Returns nothing if no
    // cell is needed at all.
    virtual std::optional<int64_t> narrow(DpRow& row, int64_t rows) const = 0;

    // Reports the score of an alignment that the sweep has found, which may narrow the band.
    virtual void raise_lower_bound(Score) {}
};

}  // namespace nwsw
