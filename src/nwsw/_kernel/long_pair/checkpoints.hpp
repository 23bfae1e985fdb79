// Checkpoints: rows of the dynamic programming matrix that are saved while it is filled. The
// traceback later recomputes the part of the matrix between one checkpoint and the next.
#pragma once

#include "long_pair/packed_row.hpp"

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
        bytes_ += rows_.emplace_back(row).bytes();
        // Beyond this size, more rows save less time than it takes to allocate their pages.
        constexpr int64_t enough_bytes = 8 << 20;
        constexpr size_t enough_rows = 96;
        const bool has_enough_rows = bytes_ > enough_bytes && rows_.size() > enough_rows;
        const auto unpacked_bytes = int64_t(row.cells.size() * sizeof(BoundaryCell));
        if (rows_.size() > 2 && (has_enough_rows || bytes_ + unpacked_bytes > memory_))
            drop_every_second_row();
    }

    bool empty() const { return rows_.empty(); }
    int64_t bytes() const { return bytes_; }

    PackedRow take_last() {
        PackedRow row = std::move(rows_.back());
        rows_.pop_back();
        bytes_ -= row.bytes();
        return row;
    }

  private:
    void drop_every_second_row() {
        std::vector<PackedRow> kept;
        for (size_t index = 0; index < rows_.size(); ++index) {
            if (index % 2)
                bytes_ -= rows_[index].bytes();
            else
                kept.push_back(std::move(rows_[index]));
        }
        rows_ = std::move(kept);
        stride_ *= 2;
    }

    std::vector<PackedRow> rows_;
    int64_t memory_, bytes_ = 0, rows_seen_ = 0, stride_ = 1;
};

}  // namespace nwsw
