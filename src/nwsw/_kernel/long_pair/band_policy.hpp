// Which cells a sweep keeps as it goes down the table.
#pragma once

#include <optional>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

// Part of one row of the table.
struct DpRow {
    int64_t number = 0;
    int64_t first = 0;  // the column of cells[0]
    std::vector<BoundaryCell> cells;

    int64_t last() const { return first + int64_t(cells.size()) - 1; }
    Score value(int64_t column) const { return cells[size_t(column - first)].best; }

    void trim(int64_t from, int64_t to) {
        cells.resize(size_t(to - first + 1));
        cells.erase(cells.begin(), cells.begin() + (from - first));
        first = from;
    }
};

class BandPolicy {
  public:
    virtual ~BandPolicy() = default;

    // Trims the row. Returns a column such that nothing right of the diagonal through it is wanted
    // in the next `rows` rows, or nothing if no cell is wanted at all.
    virtual std::optional<int64_t> narrow(DpRow& row, int64_t rows) const = 0;

    // Tells of an end that the sweep has passed.
    virtual void raise_lower_bound(Score) {}
};

}  // namespace nwsw
