#include "long_pair/row_sweeper.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "scheme.hpp"

namespace nwsw {
namespace {

void encode(const Costs& costs, SequenceView text, std::vector<uint8_t>& codes) {
    codes.resize(size_t(text.size));
    std::transform(text.bytes, text.bytes + text.size, codes.begin(),
                   [code = costs.code](uint8_t byte) { return code[byte]; });
}

int64_t round_up(int64_t number, int64_t step) { return (number + step - 1) / step * step; }

template <class Work>
double seconds_for(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

double yield_thread() { return seconds_for(std::this_thread::yield); }

RowSweeper::RowSweeper(const Costs& costs, SequenceView down, SequenceView across, Worker& worker)
    : costs_(costs),
      down_(down),
      worker_(worker),
      alphabet_(distinct_codes(costs, across)),
      score_limits_{0, -minus_infinity, -minus_infinity, 0} {
    encode(costs, across, across_);
    const Score rebate = std::max<Score>(-costs.opening, 0);
    Score unequal = minus_infinity;
    Score steepest = 2 * rebate + 1, largest = costs.gap_profile.max_magnitude;
    for (const int a : distinct_codes(costs, down)) {
        for (const int b : alphabet_) {
            const Score pair = costs.substitution[a * costs.alphabet_size + b],
                        down_gap = costs.down_gap[a], across_gap = costs.across_gap[b];
            score_limits_ = {std::max(score_limits_.pair, pair),
                             std::min(score_limits_.down_gap, down_gap - rebate),
                             std::min(score_limits_.across_gap, across_gap - rebate), 0};
            if (a != b) unequal = std::max(unequal, pair);
            steepest = std::max({steepest, pair + down_gap + across_gap, down_gap, across_gap});
            largest = std::max(largest, std::abs(pair) + down_gap + across_gap);
        }
    }
    score_limits_.mismatch = score_limits_.pair - std::max(unequal, -largest);
    choose_lanes(steepest, largest);
    if (worker.shortcuts == Shortcuts::always) max_strip_rows_ = lanes_;
}

// In the strip kernel's terms, a step right or down adds at most `steepest` to a value, give or
// take a few openings and pairs in all, none of them above `largest`.
void RowSweeper::choose_lanes(Score steepest, Score largest) {
    constexpr int64_t cache_bytes = 28 << 10, worthwhile_rows = 128;
    const int64_t vector_bytes = worker_.build.vector_bytes;
    const int64_t cached_vectors =
        std::max<int64_t>(cache_bytes / vector_bytes / int64_t(alphabet_.size() + 3), 16);
    const Score ranges[] = {30'000, 2'000'000'000, -minus_infinity};
    for (int width = 0; width < 3; ++width) {
        kernel_ = worker_.build.strip[width];
        lanes_ = vector_bytes / (2 << width);
        const int64_t safe_rows = (ranges[width] - 8 * largest) / steepest - rebase_period - 1;
        max_strip_rows_ = std::min(safe_rows / lanes_, cached_vectors) * lanes_;
        if (largest <= ranges[width] / 32 && safe_rows >= worthwhile_rows) return;
    }
}

// Each column pays once for the scan across the lanes, and each strip sweeps a triangle in vain.
int64_t RowSweeper::strip_rows(int64_t width) const {
    const auto vectors = int64_t(4 * std::sqrt(double(width) / double(lanes_)));
    // Each thread takes a whole strip, if waiting for the one above costs little beside that.
    const int64_t threads = std::min<int64_t>(
        worker_.shortcuts == Shortcuts::always ? 8 : width / (max_strip_rows_ + 2048),
        worker_.threads);
    if (threads <= 1) return std::min(std::max<int64_t>(vectors, 6) * lanes_, max_strip_rows_);
    int64_t rows = 0;
    for (size_t at = 0; at < size_t(threads); ++at) rows += share_height(at);
    return rows;
}

int64_t RowSweeper::share_height(size_t at) const {
    const double pace = at < shares_.size() ? shares_[at].pace : 1;
    return int64_t(std::ceil(pace * double(max_strip_rows_)));
}

// Strips move in step, so a slower or busier core must get fewer rows, or all wait for it.
void RowSweeper::adjust_paces(size_t count) {
    const auto speed = [](const Share& share) {
        return share.strip.rows / std::max(share.seconds - share.seconds_waited, 1e-9);
    };
    double fastest = 0;
    for (size_t at = 0; at < count; ++at) fastest = std::max(fastest, speed(shares_[at]));
    for (size_t at = 0; at < count; ++at)
        shares_[at].pace = (shares_[at].pace + std::max(speed(shares_[at]) / fastest, 0.25)) / 2;
}

void RowSweeper::forbid(const std::vector<Cell>& cells) {
    const auto added = forbidden_.insert(forbidden_.end(), cells.rbegin(), cells.rend());
    std::inplace_merge(forbidden_.begin(), added, forbidden_.end(),
                       [](Cell a, Cell b) { return a.row < b.row; });
}

// Counted from the corner, as the kernel wants them.
void RowSweeper::find_forbidden(Cell corner, int64_t rows, std::vector<Cell>& cells) const {
    cells.clear();
    auto cell = std::partition_point(forbidden_.begin(), forbidden_.end(),
                                     [&](Cell c) { return c.row <= corner.row; });
    for (; cell != forbidden_.end() && cell->row <= corner.row + rows; ++cell)
        if (cell->column > corner.column)
            cells.push_back({cell->row - corner.row, cell->column - corner.column});
    std::sort(cells.begin(), cells.end(), [](Cell a, Cell b) { return a.column < b.column; });
    cells.push_back({0, -1});
}

// Row 0 gets its exact values. Any other goes on by a gap, which is never too high.
void RowSweeper::extend(DpRow& row, int64_t last_column) const {
    const bool top = row.number == 0, free = costs_.local || (top && costs_.free_ends.across_start);
    const auto opening = [&](int64_t column) {
        return top ? opening_at(costs_, column) : std::max<Score>(opening_at(costs_, column), 0);
    };
    if (top) row.cells = {{0, -opening(0)}};
    Score value = row.cells.back().best - opening(row.last());
    const size_t known = row.cells.size();
    row.cells.resize(size_t(last_column - row.first + 1));
    for (size_t at = known; at < row.cells.size(); ++at) {
        value -= costs_.across_gap[across_[size_t(row.first) + at - 1]];
        const Score best = free ? std::max<Score>(value, 0) : value;
        row.cells[at] = {best, best - opening(row.first + int64_t(at))};
    }
}

// The ends of global alignments on this row.
void RowSweeper::keep_ends(const DpRow& row, ScoredCell& best) const {
    const auto columns = int64_t(across_.size());
    const bool bottom = row.number == down_.size;
    if (!bottom && !costs_.free_ends.down_end) return;
    for (int64_t column = bottom && costs_.free_ends.across_end ? row.first : columns;
         column <= row.last(); ++column)
        keep_better_end(costs_, best,
                        {row.cells[size_t(column - row.first)].best, {row.number, column}});
}

// Each strip follows the one above it, some columns behind.
void RowSweeper::run_shares(size_t count) {
    if (count == 1) {
        kernel_(costs_, shares_[0].strip);
    } else {
        if (!thread_pool_) thread_pool_.emplace();
        thread_pool_->run(count, [this](size_t at) {
            shares_[at].seconds = seconds_for([&] { kernel_(costs_, shares_[at].strip); });
        });
        if (shares_[count - 1].strip.rows == share_height(count - 1)) adjust_paces(count);
    }
    if (worker_.control.stopped()) throw Stopped{};
}

void RowSweeper::run(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best,
                     uint8_t* trace) {
    extend(row, last_column);
    const bool global_ends = best && !costs_.local;
    if (global_ends) keep_ends(row, *best);
    if (!rows) return;

    const bool ends_on_right =
        global_ends && costs_.free_ends.down_end && last_column == int64_t(across_.size());
    size_t count = 0;
    for (int64_t taken = 0; taken < rows; taken += shares_[count++].strip.rows) {
        if (count == shares_.size()) shares_.emplace_back();
        Share& share = shares_[count];
        const Cell corner = share.corner = {row.number + taken, row.first};
        const int64_t height =
            rows <= max_strip_rows_ ? rows : std::min(share_height(count), rows - taken);
        encode(costs_, {down_.bytes + corner.row, height}, share.letters);
        find_forbidden(corner, height, share.forbidden);
        share.last_column.resize(ends_on_right ? size_t(height) : 0);
        if (best)
            share.best = {best->score,
                          {best->cell.row - corner.row, best->cell.column - corner.column}};
        share.done = 0;
        share.seconds_waited = 0;
        const size_t column_bytes =
            size_t(round_up(height, lanes_) / lanes_ * worker_.build.vector_bytes);
        share.strip = {share.letters.data(),
                       int(height),
                       across_.data() + row.first,
                       row.first,
                       last_column - row.first,
                       alphabet_.data(),
                       int(alphabet_.size()),
                       row.cells.data(),
                       costs_.free_ends.down_start && !row.first,
                       share.forbidden.data(),
                       trace,
                       ends_on_right ? share.last_column.data() : nullptr,
                       best ? &share.best : nullptr,
                       (count ? share.scratch : worker_.scratch)
                           .reserve((alphabet_.size() + 4) * column_bytes),
                       &worker_.control.stop,
                       count ? &shares_[count - 1].done : nullptr,
                       &share.done,
                       &share.seconds_waited};
    }
    run_shares(count);

    for (size_t at = 0; best && at < count; ++at) {
        const auto& [top, left] = shares_[at].corner;
        const ScoredCell& found = shares_[at].best;
        keep_better_end(costs_, *best,
                        {found.score, {found.cell.row + top, found.cell.column + left}});
        int64_t number = top;
        for (const Score value : shares_[at].last_column)
            keep_better_end(costs_, *best, {value, {++number, last_column}});
    }
    row.number += rows;
    if (global_ends) keep_ends(row, *best);
}

StripTrace RowSweeper::sweep_and_trace(DpRow& row, int64_t rows, int64_t last_column,
                                       ScoredCell* best) {
    const int64_t column_size = round_up(rows, lanes_), height = column_size / lanes_;
    uint8_t* const bytes =
        worker_.trace.reserve(size_t(column_size * (last_column - row.first + 1)));
    place_.clear();
    for (int64_t lane = 0; lane < lanes_; ++lane)
        for (int64_t stripe = 0; stripe < height; ++stripe)
            place_.push_back(int32_t(stripe * lanes_ + lane));
    const StripTrace trace = {bytes, {row.number, row.first}, column_size, place_.data()};
    run(row, rows, last_column, best, bytes);
    return trace;
}

}  // namespace nwsw
