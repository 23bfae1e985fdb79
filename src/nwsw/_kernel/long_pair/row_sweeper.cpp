// Fills ("sweeps") rows of a dynamic programming matrix with the striped SIMD kernel: chooses the
// lane width, divides the rows into strips (one kernel call each), and shares those among threads.
//
// `down` is the sequence along the rows, and `across` the one along the columns.
//
// A lane is the place of one score in a SIMD vector; narrower lanes are faster but overflow sooner.
// A forbidden cell is one whose two residues may not be aligned. `costs` is the scoring scheme.
#include "long_pair/row_sweeper.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "scheme.hpp"

namespace nwsw {
namespace {

void encode(const Costs& costs, SequenceView sequence, std::vector<uint8_t>& codes) {
    codes.resize(size_t(sequence.size));
    std::transform(sequence.bytes, sequence.bytes + sequence.size, codes.begin(),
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

// Lets another thread run, and returns the seconds that passed.
double yield_thread() { return seconds_for(std::this_thread::yield); }

RowSweeper::RowSweeper(const Costs& costs, SequenceView down, SequenceView across, Worker& worker)
    : costs_(costs),
      down_(down),
      worker_(worker),
      alphabet_(distinct_codes(costs, across)),
      score_limits_{0, -minus_infinity, -minus_infinity, 0} {
    encode(costs, across, across_);
    // A negative gap opening penalty raises the score. To stay upper bounds, the score limits
    // assume that every residue of a gap earns that reward.
    const Score opening_reward = std::max<Score>(-costs.opening, 0);
    Score max_mismatch = minus_infinity;
    Score max_step = 2 * opening_reward + 1, max_magnitude = costs.gap_profile.max_magnitude;
    for (const int down_code : distinct_codes(costs, down)) {
        for (const int across_code : alphabet_) {
            const Score substitution =
                costs.substitution[down_code * costs.alphabet_size + across_code];
            const Score down_gap = costs.down_gap[down_code];
            const Score across_gap = costs.across_gap[across_code];
            score_limits_ = {std::max(score_limits_.max_substitution, substitution),
                             std::min(score_limits_.down_gap, down_gap - opening_reward),
                             std::min(score_limits_.across_gap, across_gap - opening_reward), 0};
            if (down_code != across_code) max_mismatch = std::max(max_mismatch, substitution);
            max_step =
                std::max({max_step, substitution + down_gap + across_gap, down_gap, across_gap});
            max_magnitude = std::max(max_magnitude, std::abs(substitution) + down_gap + across_gap);
        }
    }
    score_limits_.mismatch_loss =
        score_limits_.max_substitution - std::max(max_mismatch, -max_magnitude);
    choose_lanes(max_step, max_magnitude);
    if (worker.shortcuts == Shortcuts::always) max_strip_rows_ = lanes_;
}

// Chooses the narrowest lanes that hold a strip of worthwhile height without overflow. In the
// kernel's representation, a step right or down adds at most `max_step` to a value. On top of that
// come a few gap openings and substitution scores in all, none above `max_magnitude`.
void RowSweeper::choose_lanes(Score max_step, Score max_magnitude) {
    constexpr int64_t cache_bytes = 28 << 10, worthwhile_rows = 128;
    const int64_t vector_bytes = worker_.build.vector_bytes;
    // A strip should fit the L1 cache. It has a column of vectors for each letter, and 3 more.
    const int64_t cached_vectors =
        std::max<int64_t>(cache_bytes / vector_bytes / int64_t(alphabet_.size() + 3), 16);
    const Score value_limits[] = {30'000, 2'000'000'000, -minus_infinity};
    for (int lane_type = 0; lane_type < 3; ++lane_type) {  // 16, 32 and 64 bits
        kernel_ = worker_.build.strip[lane_type];
        lanes_ = vector_bytes / (2 << lane_type);
        // The kernel shifts its values back towards zero every `rebase_period` columns.
        const int64_t safe_rows =
            (value_limits[lane_type] - 8 * max_magnitude) / max_step - rebase_period - 1;
        max_strip_rows_ = std::min(safe_rows / lanes_, cached_vectors) * lanes_;
        if (max_magnitude <= value_limits[lane_type] / 32 && safe_rows >= worthwhile_rows) return;
    }
}

// The height balances two costs. Each column of a strip needs one scan across the lanes, which
// favours tall strips. Each strip computes a triangle outside the band, which favours short ones.
int64_t RowSweeper::strip_rows(int64_t width) const {
    const auto vectors = int64_t(4 * std::sqrt(double(width) / double(lanes_)));
    // Each thread takes a whole strip, if the band is wide enough that waiting for the strip above
    // costs little in comparison.
    const int64_t threads = std::min<int64_t>(
        worker_.shortcuts == Shortcuts::always ? 8 : width / (max_strip_rows_ + 2048),
        worker_.threads);
    if (threads <= 1) return std::min(std::max<int64_t>(vectors, 6) * lanes_, max_strip_rows_);
    return rows_of_tasks(threads);
}

// Returns the most rows that this thread should take at a time.
int64_t RowSweeper::task_rows(size_t index) const {
    const double relative_speed = index < tasks_.size() ? tasks_[index].relative_speed : 1;
    return round_up(int64_t(std::ceil(relative_speed * double(max_strip_rows_))), lanes_);
}

int64_t RowSweeper::rows_of_tasks(int64_t count) const {
    int64_t rows = 0;
    for (size_t index = 0; index < size_t(count); ++index) rows += task_rows(index);
    return rows;
}

// Returns how many threads gain from sharing these rows. Each needs a strip that is tall enough for
// the kernel, wide enough to overlap in time with the strip above, and worth handing over.
int64_t RowSweeper::useful_threads(int64_t rows, int64_t width) const {
    constexpr int64_t min_vectors = 16, min_columns = 2048, min_cells = 2'000'000;
    const int64_t threads = worker_.shortcuts == Shortcuts::always
                                ? rows / lanes_
                                : std::min({rows / (min_vectors * lanes_), width / min_columns,
                                            rows * width / min_cells});
    return std::clamp<int64_t>(threads, 1, worker_.threads);
}

// Strips advance together, so a slower or busier core must get fewer rows, or all wait for it.
void RowSweeper::update_relative_speeds(size_t count) {
    const auto speed = [](const StripTask& task) {
        return task.strip.rows / std::max(task.seconds - task.seconds_waited, 1e-9);
    };
    double fastest = 0;
    for (size_t index = 0; index < count; ++index)
        fastest = std::max(fastest, speed(tasks_[index]));
    for (size_t index = 0; index < count; ++index)
        tasks_[index].relative_speed =
            (tasks_[index].relative_speed + std::max(speed(tasks_[index]) / fastest, 0.25)) / 2;
}

void RowSweeper::forbid(const std::vector<Cell>& cells) {
    const auto added = forbidden_.insert(forbidden_.end(), cells.rbegin(), cells.rend());
    std::inplace_merge(forbidden_.begin(), added, forbidden_.end(),
                       [](Cell a, Cell b) { return a.row < b.row; });
}

// Lists a strip's forbidden cells as the kernel needs them: relative to its top left corner, sorted
// by column, and ended by a column of -1.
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

// Extends the row to `last_column`. Row 0 gets its exact values. Any other row is continued by a
// gap from its last cell, which never overestimates a value.
void RowSweeper::extend(DpRow& row, int64_t last_column) const {
    const bool is_top_row = row.number == 0;
    const bool has_free_start = costs_.local || (is_top_row && costs_.free_ends.across_start);
    const auto opening = [&](int64_t column) {
        return is_top_row ? opening_at(costs_, column)
                          : std::max<Score>(opening_at(costs_, column), 0);
    };
    if (is_top_row) row.cells = {{0, -opening(0)}};
    Score value = row.cells.back().best - opening(row.last());
    const size_t old_size = row.cells.size();
    row.cells.resize(size_t(last_column - row.first + 1));
    for (size_t index = old_size; index < row.cells.size(); ++index) {
        value -= costs_.across_gap[across_[size_t(row.first) + index - 1]];
        const Score best = has_free_start ? std::max<Score>(value, 0) : value;
        row.cells[index] = {best, best - opening(row.first + int64_t(index))};
    }
}

// Updates `best` with the cells of this row at which a global alignment may end.
void RowSweeper::record_global_ends(const DpRow& row, ScoredCell& best) const {
    const auto columns = int64_t(across_.size());
    const bool is_bottom_row = row.number == down_.size;
    if (!is_bottom_row && !costs_.free_ends.down_end) return;
    for (int64_t column = is_bottom_row && costs_.free_ends.across_end ? row.first : columns;
         column <= row.last(); ++column)
        keep_better_end(costs_, best,
                        {row.cells[size_t(column - row.first)].best, {row.number, column}});
}

// Runs the first `count` strips. Each follows the one above it, some columns behind.
void RowSweeper::run_tasks(size_t count) {
    if (count == 1) {
        kernel_(costs_, tasks_[0].strip);
    } else {
        if (!thread_pool_) thread_pool_.emplace();
        thread_pool_->run(count, [this](size_t index) {
            tasks_[index].seconds = seconds_for([&] { kernel_(costs_, tasks_[index].strip); });
        });
        if (tasks_[count - 1].strip.rows == task_rows(count - 1)) update_relative_speeds(count);
    }
    if (worker_.control.stopped()) throw Stopped{};
}

void RowSweeper::run(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best,
                     uint8_t* trace) {
    extend(row, last_column);
    const bool records_global_ends = best && !costs_.local;
    if (records_global_ends) record_global_ends(row, *best);
    if (!rows) return;

    const bool may_end_in_last_column =
        records_global_ends && costs_.free_ends.down_end && last_column == int64_t(across_.size());
    // Trace bytes are laid out for a single strip.
    const int64_t threads = trace ? 1 : useful_threads(rows, last_column - row.first);
    const bool is_one_strip = threads == 1 && rows <= max_strip_rows_;
    const int64_t full_rows = is_one_strip ? rows : std::max(rows_of_tasks(threads), rows);
    size_t count = 0;
    for (int64_t assigned_rows = 0; assigned_rows < rows;
         assigned_rows += tasks_[count++].strip.rows) {
        if (count == tasks_.size()) tasks_.emplace_back();
        StripTask& task = tasks_[count];
        const Cell corner = task.corner = {row.number + assigned_rows, row.first};
        const int64_t share = round_up(task_rows(count) * rows, full_rows * lanes_) / full_rows;
        const int64_t height = is_one_strip ? rows : std::min(share, rows - assigned_rows);
        encode(costs_, {down_.bytes + corner.row, height}, task.down_codes);
        find_forbidden(corner, height, task.forbidden);
        task.last_column.resize(may_end_in_last_column ? size_t(height) : 0);
        if (best)
            task.best = {best->score,
                         {best->cell.row - corner.row, best->cell.column - corner.column}};
        task.done = 0;
        task.seconds_waited = 0;
        const size_t column_bytes =
            size_t(round_up(height, lanes_) / lanes_ * worker_.build.vector_bytes);
        task.strip = {
            /*down=*/task.down_codes.data(),
            /*rows=*/int(height),
            /*across=*/across_.data() + row.first,
            /*first_column=*/row.first,
            /*columns=*/last_column - row.first,
            /*alphabet=*/alphabet_.data(),
            /*alphabet_size=*/int(alphabet_.size()),
            /*edge=*/row.cells.data(),
            /*free_left=*/costs_.free_ends.down_start && !row.first,
            /*forbidden=*/task.forbidden.data(),
            /*trace=*/trace,
            /*last_column=*/may_end_in_last_column ? task.last_column.data() : nullptr,
            /*best=*/best ? &task.best : nullptr,
            /*scratch=*/
            (count ? task.scratch : worker_.scratch).reserve((alphabet_.size() + 4) * column_bytes),
            /*stop=*/&worker_.control.stop,
            /*done_above=*/count ? &tasks_[count - 1].done : nullptr,
            /*done=*/&task.done,
            /*seconds_waited=*/&task.seconds_waited};
    }
    run_tasks(count);

    for (size_t index = 0; best && index < count; ++index) {
        const auto& [top, left] = tasks_[index].corner;
        const ScoredCell& strip_best = tasks_[index].best;
        keep_better_end(
            costs_, *best,
            {strip_best.score, {strip_best.cell.row + top, strip_best.cell.column + left}});
        int64_t row_number = top;
        for (const Score value : tasks_[index].last_column)
            keep_better_end(costs_, *best, {value, {++row_number, last_column}});
    }
    row.number += rows;
    if (records_global_ends) record_global_ends(row, *best);
}

StripTrace RowSweeper::sweep_and_trace(DpRow& row, int64_t rows, int64_t last_column,
                                       ScoredCell* best) {
    const int64_t column_size = round_up(rows, lanes_), height = column_size / lanes_;
    uint8_t* const bytes =
        worker_.trace.reserve(size_t(column_size * (last_column - row.first + 1)));
    row_offsets_.clear();
    for (int64_t lane = 0; lane < lanes_; ++lane)
        for (int64_t stripe = 0; stripe < height; ++stripe)
            row_offsets_.push_back(int32_t(stripe * lanes_ + lane));
    const StripTrace trace = {bytes, {row.number, row.first}, column_size, row_offsets_.data()};
    run(row, rows, last_column, best, bytes);
    return trace;
}

}  // namespace nwsw
