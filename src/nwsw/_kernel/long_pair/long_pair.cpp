// 1. Narrow beams find the score of some real alignment.
// 2. One sweep over the cells that could match that score finds the best end, and saves rows.
// 3. The path is traced back from one saved row to the next. Each piece has a known end and score,
//    so its band is far narrower; one that is still too large saves rows of its own.
//
// Unlike Hirschberg's split, this reads the same trace bits as a full table, so ties fall alike.
#include "long_pair/long_pair.hpp"

#include <algorithm>

#include "long_pair/sweeper.hpp"

namespace nwsw {
namespace {

// Evenly spaced rows. When they outgrow their memory, every second one goes. Each level of the
// traceback takes half of what is left, which leaves room for the row that is being swept.
class Checkpoints {
  public:
    explicit Checkpoints(int64_t memory) : memory_(memory) {}

    void offer(const Row& row) {
        if (offered_++ % stride_) return;
        rows_.push_back(row);
        bytes_ += size_of(row);
        // Past this much, more rows save less time than their pages cost.
        const bool plenty = bytes_ > 16 << 20 && rows_.size() > 32;
        if (rows_.size() > 2 && (plenty || bytes_ + size_of(row) > memory_)) thin();
    }

    bool empty() const { return rows_.empty(); }
    int64_t bytes() const { return bytes_; }

    Row take_last() {
        Row row = std::move(rows_.back());
        rows_.pop_back();
        bytes_ -= size_of(row);
        return row;
    }

  private:
    static int64_t size_of(const Row& row) {
        return int64_t(sizeof row + row.cells.size() * sizeof(Edge));
    }

    void thin() {
        std::vector<Row> kept;
        for (size_t at = 0; at < rows_.size(); ++at) {
            if (at % 2)
                bytes_ -= size_of(rows_[at]);
            else
                kept.push_back(std::move(rows_[at]));
        }
        rows_ = std::move(kept);
        stride_ *= 2;
    }

    std::vector<Row> rows_;
    int64_t memory_, bytes_ = 0, offered_ = 0, stride_ = 1;
};

class SingleAligner {
  public:
    SingleAligner(const Costs& costs, Text down, Text across, int64_t hits, Worker& worker)
        : costs_(costs),
          down_(down),
          across_(across),
          corner_{down.size, across.size},
          hits_(hits),
          worker_(worker),
          trace_memory_(std::min<int64_t>(worker.memory / 4, 16 << 20)),
          row_memory_(worker.memory - trace_memory_),
          sweeper_(costs, down, across, worker),
          walker_(costs) {}

    std::vector<Result> run() {
        std::vector<Result> results;
        if (!hits_) results.emplace_back().score = find_end(nullptr).score;
        while (int64_t(results.size()) < hits_) {
            if (!results.empty()) {
                std::vector<Cell> used;
                walker_.add_paired_cells(used);
                sweeper_.forbid(used);
            }
            Result result = align();
            if (!results.empty() && result.score <= 0) break;
            results.push_back(std::move(result));
        }
        worker_.control.work_done += work_of(down_.size, across_.size) - reported_;
        return results;
    }

  private:
    End no_end() const { return {costs_.local ? 0 : minus_infinity, {0, 0}}; }

    bool can_trace(int64_t rows, int64_t columns) const {
        return rows <= sweeper_.lanes() ||
               (rows <= sweeper_.most_rows() && rows * columns <= trace_memory_);
    }

    Result align() {
        if (can_trace(down_.size, across_.size)) {  // Short pairs take one pass instead of two.
            Row row = Sweeper::origin();
            End end = no_end();
            const StripTrace trace = sweeper_.sweep_and_trace(row, down_.size, across_.size, &end);
            walker_.begin(down_, across_, end);
            walker_.walk(0, trace);
        } else {
            Checkpoints saved(row_memory_ / 2);
            walker_.begin(down_, across_, find_end(&saved));
            trace_between(saved, row_memory_);
        }
        return walker_.finish();
    }

    End find_end(Checkpoints* saved) {
        Band band(costs_, sweeper_.best_case(), {minus_infinity, corner_}, true);
        // Widen the beam while it costs little beside the exact sweep that its score would leave.
        for (int64_t width = 64; 12 * (2 * width + sweeper_.strip_rows(2 * width)) < width_of(band);
             width *= 4) {
            End found = no_end();
            descend(Sweeper::origin(), Band::beam(costs_, corner_, width), &found, nullptr);
            band.demand(found.score);
        }
        End end = no_end();
        descend(Sweeper::origin(), band, &end, saved);
        return end;
    }

    static int64_t width_of(const Band& band) {
        Row row = Sweeper::origin();
        return band.narrow(row).value_or(0);
    }

    // Sweeps from `row` down to the band's goal: to find the best end, or only to save rows.
    void descend(Row row, Band band, End* best, Checkpoints* saved) {
        const Cell goal = band.goal();
        // When tracing, a piece must split into at least two.
        const int64_t most =
            best ? goal.row : std::max((goal.row - row.number + 1) / 2, sweeper_.lanes());
        do {
            const auto reach = band.narrow(row);
            if (!reach) return;
            if (saved) saved->offer(row);
            const int64_t left = goal.row - row.number;
            const int64_t rows = std::min({sweeper_.strip_rows(*reach - row.first), most, left});
            if (!best && rows == left) return;
            const bool to_corner = band.is_beam() && rows == left;
            sweeper_.sweep(row, rows,
                           to_corner ? goal.column : std::min(*reach + rows, goal.column), best);
            if (best && !band.is_beam()) {
                band.demand(best->score);
                report(rows);
            }
        } while (row.number < goal.row);
    }

    void trace_between(Checkpoints& saved, int64_t memory) {
        while (!saved.empty() && !walker_.arrived()) {
            Row row = saved.take_last();
            if (row.number < walker_.goal().cell.row)
                trace_up_to(std::move(row), memory - saved.bytes());
        }
    }

    void trace_up_to(Row row, int64_t memory) {
        const Band band(costs_, sweeper_.best_case(), walker_.goal(), false);
        const int64_t top = row.number, rows = band.goal().row - top,
                      reach = band.narrow(row).value();
        const int64_t last_column = std::min(reach + rows, band.goal().column);
        if (rows <= 2 * sweeper_.strip_rows(reach - row.first) &&
            can_trace(rows, last_column - row.first))
            return walker_.walk(top, sweeper_.sweep_and_trace(row, rows, last_column, nullptr));
        Checkpoints saved(memory / 2);
        descend(std::move(row), band, nullptr, &saved);
        trace_between(saved, memory);
    }

    void report(int64_t rows) {
        const int64_t work = (work_of(rows, across_.size) - 1) / std::max<int64_t>(hits_, 1);
        worker_.control.work_done += work;
        reported_ += work;
    }

    const Costs& costs_;
    const Text down_, across_;
    const Cell corner_;
    const int64_t hits_;
    Worker& worker_;
    const int64_t trace_memory_, row_memory_;
    Sweeper sweeper_;
    Walker walker_;
    int64_t reported_ = 0;
};

}  // namespace

std::vector<Result> align_single(const Scheme& scheme, Text query, Text target, int64_t hits,
                                 Worker& worker) {
    // Rows are what gets saved, so the shorter sequence runs across.
    const bool transposed = target.size > query.size;
    if (transposed) std::swap(query, target);
    return SingleAligner(scheme.costs(transposed), query, target, hits, worker).run();
}

}  // namespace nwsw
