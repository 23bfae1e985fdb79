// A row of the dynamic programming matrix, stored without loss in a quarter of its size.
//
// Neighbouring cells have similar scores, so each cell is stored as two 16-bit differences. A cell
// whose differences are larger is stored whole, in a separate list.
#pragma once

#include <algorithm>

#include "long_pair/band_policy.hpp"

namespace nwsw {

class PackedRow {
  public:
    explicit PackedRow(const DpRow& row)
        : number_(row.number), first_(row.first), differences_(row.cells.size()) {
        Score previous = 0;
        Differences* packed = differences_.data();
        for (const BoundaryCell& cell : row.cells) {
            const Score best = cell.best - previous, down = cell.down - cell.best;
            if (best == int16_t(best) && down == int16_t(down) && best != stored_whole) {
                *packed++ = {int16_t(best), int16_t(down)};
            } else {
                *packed++ = {stored_whole, 0};
                whole_cells_.push_back(cell);
            }
            previous = cell.best;
        }
        whole_cells_.shrink_to_fit();
    }

    // Returns the row's cells up to `last_column`, which must not lie left of them all.
    DpRow unpacked(int64_t last_column) const {
        DpRow row = {number_, first_, {}};
        row.cells.resize(std::min(differences_.size(), size_t(last_column - first_ + 1)));
        Score best = 0;
        const Differences* packed = differences_.data();
        const BoundaryCell* whole_cell = whole_cells_.data();
        for (BoundaryCell& cell : row.cells) {
            if (packed->best == stored_whole) {
                cell = *whole_cell++;
                best = cell.best;
            } else {
                best += packed->best;
                cell = {best, best + packed->down};
            }
            ++packed;
        }
        return row;
    }

    int64_t number() const { return number_; }
    int64_t bytes() const {
        return int64_t(sizeof *this + differences_.size() * sizeof(Differences) +
                       whole_cells_.size() * sizeof(BoundaryCell));
    }

  private:
    struct Differences {
        int16_t best;  // from the best score of the cell to the left
        int16_t down;  // from the cell's own best score
    };
    static constexpr int16_t stored_whole = INT16_MIN;

    int64_t number_, first_;
    std::vector<Differences> differences_;
    std::vector<BoundaryCell> whole_cells_;
};

}  // namespace nwsw
