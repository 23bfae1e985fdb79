// Rows that a sweep saves, for the traceback to start from.
#pragma once

#include "long_pair/band_policy.hpp"

namespace nwsw {

// Evenly spaced rows. When they outgrow their memory, every second one goes. Each level of the
// traceback takes half of what is left, which leaves room for the row that is being swept.
class Checkpoints {
  public:
    explicit Checkpoints(int64_t memory) : memory_(memory) {}

    void offer(const DpRow& row) {
        if (offered_++ % stride_) return;
        rows_.push_back(row);
        bytes_ += size_of(row);
        // Past this much, more rows save less time than their pages cost.
        const bool plenty = bytes_ > 16 << 20 && rows_.size() > 32;
        if (rows_.size() > 2 && (plenty || bytes_ + size_of(row) > memory_)) thin();
    }

    bool empty() const { return rows_.empty(); }
    int64_t bytes() const { return bytes_; }

    DpRow take_last() {
        DpRow row = std::move(rows_.back());
        rows_.pop_back();
        bytes_ -= size_of(row);
        return row;
    }

  private:
    static int64_t size_of(const DpRow& row) {
        return int64_t(sizeof row + row.cells.size() * sizeof(BoundaryCell));
    }

    void thin() {
        std::vector<DpRow> kept;
        for (size_t at = 0; at < rows_.size(); ++at) {
            if (at % 2)
                bytes_ -= size_of(rows_[at]);
            else
                kept.push_back(std::move(rows_[at]));
        }
        rows_ = std::move(kept);
        stride_ *= 2;
    }

    std::vector<DpRow> rows_;
    int64_t memory_, bytes_ = 0, offered_ = 0, stride_ = 1;
};

}  // namespace nwsw
