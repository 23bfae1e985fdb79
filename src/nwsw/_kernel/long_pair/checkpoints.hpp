// Checkpoints: rows of the dynamic programming matrix that are saved while it is filled. The
// traceback later recomputes the part of the matrix between one checkpoint and the next.
#pragma once

#include "long_pair/band_policy.hpp"

namespace nwsw {

// Evenly spaced rows within a memory limit in bytes. When the rows outgrow the limit, every second
// row is dropped and the spacing doubles. Each level of the recursive traceback gives its
// checkpoints half of the remaining memory, which leaves room for the row that is being computed.
class Checkpoints {
  public:
    explicit Checkpoints(int64_t memory) : memory_(memory) {}

    // Saves a copy of the row if it falls on the current spacing.
    void save_if_due(const DpRow& row) {
        if (rows_seen_++ % stride_) return;
        rows_.push_back(row);
        bytes_ += bytes_of(row);
        // Beyond 16 MiB, more rows save less time than it takes to allocate their pages.
        const bool has_enough_rows = bytes_ > 16 << 20 && rows_.size() > 32;
        if (rows_.size() > 2 && (has_enough_rows || bytes_ + bytes_of(row) > memory_))
            drop_every_second_row();
    }

    bool empty() const { return rows_.empty(); }
    int64_t bytes() const { return bytes_; }

    DpRow take_last() {
        DpRow row = std::move(rows_.back());
        rows_.pop_back();
        bytes_ -= bytes_of(row);
        return row;
    }

  private:
    static int64_t bytes_of(const DpRow& row) {
        return int64_t(sizeof row + row.cells.size() * sizeof(BoundaryCell));
    }

    void drop_every_second_row() {
        std::vector<DpRow> kept;
        for (size_t index = 0; index < rows_.size(); ++index) {
            if (index % 2)
                bytes_ -= bytes_of(rows_[index]);
            else
                kept.push_back(std::move(rows_[index]));
        }
        rows_ = std::move(kept);
        stride_ *= 2;
    }

    std::vector<DpRow> rows_;
    int64_t memory_, bytes_ = 0, rows_seen_ = 0, stride_ = 1;
};

}  // namespace nwsw
