// Scores, ends and traces of many short pairs: a pair per 16-bit lane, a column at a time.
//
// The recurrence is that of search.hpp, without the zero for global work. It needs opening >= 0.
// The pairs either share their down sequence, or use only a match and a mismatch score.
//
// Invariant: the driver has checked that no value leaves +-`unreachable`. Padding scores below
// zero, so it never holds a local best; a global score is read off before its lane's padding.
#pragma once

#include "vector.hpp"

namespace nwsw {
namespace {

template <bool Local, bool Shared, bool Trace>
class Lanes {
    using T = int16_t;
    using V = Vector<T>;
    static constexpr T unreachable = -31000;

    struct Left {
        V best, across;
    };

  public:
    Lanes(const Costs& costs, const Group& group)
        : costs_(costs),
          group_(group),
          across_letters_(static_cast<V*>(group.scratch)),
          down_letters_(across_letters_ + group.columns),
          left_(reinterpret_cast<Left*>(down_letters_ + group.rows)) {}

    void run() {
        interleave<T>(costs_, group_.across, group_.size, group_.columns, padding, across_letters_);
        if (!Shared)
            interleave<T>(costs_, group_.down, group_.size, group_.rows, padding + 1,
                          down_letters_);
        for (int64_t i = 0; i <= group_.rows; ++i) {
            const Score best =
                -i < group_.lowest_diagonal ? unreachable : border(i, costs_.free.down_start);
            left_[i] = {splat<T>(best), splat<T>(best - costs_.opening - costs_.down_gap[0])};
        }
        for (int lane = 0; lane < group_.size; ++lane) group_.ends[lane] = {minus_infinity, {}};

        if (!Local) read_global_ends(0);
        for (int64_t j = 1; j <= group_.columns; ++j) {
            fill_column(j);
            if (!Local) read_global_ends(j);
        }
        const V peak = peak_, row = peak_row_, column = peak_column_;
        for (int lane = 0; Local && lane < group_.size; ++lane)
            group_.ends[lane] = {peak[lane], {row[lane], column[lane]}};
    }

  private:
    Score border(int64_t letters, bool free) const {
        return Local || free || !letters ? 0 : -costs_.opening - letters * costs_.down_gap[0];
    }

    void fill_column(int64_t j) {
        const V extend = splat<T>(costs_.down_gap[0]), open = extend + T(costs_.opening);
        const V match = splat<T>(group_.match), mismatch = splat<T>(group_.mismatch);
        const V tie = splat<T>(costs_.transposed), letters = across_letters_[j - 1];
        V profile[shuffle_size];
        if (Shared)  // The shift drops the byte that was looked up in vain, and extends the sign.
            for (int letter = 0; letter < costs_.letters; ++letter)
                profile[letter] =
                    (V)look_up(costs_.shuffles + letter * shuffle_size, (Bytes)(letters << 8)) >> 8;

        // Stores through `trace` may alias anything, so the loop reads only local copies.
        const int64_t first = first_row(group_, j),
                      last = min(group_.rows, j - group_.lowest_diagonal);
        const uint8_t *const code = costs_.code, *const down_text = group_.down[0].bytes;
        const V* const down_letters = down_letters_;
        Left* const left = left_;
        uint8_t* trace =
            Trace ? group_.trace + trace_index(group_, {first, j}) * lanes<T> : nullptr;

        V diagonal = left[first - 1].best;
        left[0].best = splat<T>(border(j, costs_.free.across_start));
        V down = first == 1 ? left[0].best - open : splat<T>(unreachable);
        V peak = {}, peak_row = {};
        for (int64_t i = first; i <= last; ++i) {
            const V pair = Shared                           ? profile[code[down_text[i - 1]]]
                           : down_letters[i - 1] == letters ? match
                                                            : mismatch;
            const V paired = Local ? max(diagonal + pair, V{}) : diagonal + pair;
            const V across = left[i].across;
            const V best = max(max(paired, across), down);
            const V opened = best - open, further_across = across - extend,
                    further_down = down - extend;
            if (Trace) {
                V bits = mark<T>(V{}, pair_wins, paired, best);
                bits = mark<T>(bits, down_wins, down, across + tie);
                bits = mark<T>(bits, down_opens, opened, further_down);
                store_trace<T>(trace, mark<T>(bits, across_opens, opened, further_across));
                trace += lanes<T>;
            }
            if (Local && Trace) peak_row = paired > peak ? splat<T>(i) : peak_row;
            if (Local) peak = max(peak, paired);
            diagonal = left[i].best;
            left[i] = {best, max(opened, further_across)};
            down = max(opened, further_down);
        }
        if (Local) keep_better_peaks(peak, peak_row, j);
    }

    // `ends_better`, on all lanes at once.
    void keep_better_peaks(V peak, V row, int64_t column) {
        V better = peak > peak_;
        if (!costs_.transposed) better |= (peak == peak_) & (row < peak_row_);
        peak_ = max(peak_, peak);
        peak_row_ = better ? row : peak_row_;
        peak_column_ = better ? splat<T>(column) : peak_column_;
    }

    void read_global_ends(int64_t j) {
        if (j < next_end_) return;
        next_end_ = costs_.free.across_end ? j + 1 : group_.columns;
        for (int lane = 0; lane < group_.size; ++lane) {
            const int64_t rows = group_.down[Shared ? 0 : lane].size,
                          columns = group_.across[lane].size;
            if (j < columns) next_end_ = min(next_end_, columns);
            if (j > columns || (j < columns && !costs_.free.across_end)) continue;
            for (int64_t i = j == columns && costs_.free.down_end ? 0 : rows; i <= rows; ++i)
                keep_better(costs_, group_.ends[lane], {left_[i].best[lane], {i, j}});
        }
    }

    const Costs& costs_;
    const Group& group_;
    V *const across_letters_, *const down_letters_;
    Left* const left_;  // the previous column
    V peak_ = {}, peak_row_ = {}, peak_column_ = {};
    int64_t next_end_ = 0;  // no alignment ends before this column
};

template <bool Local, bool Shared>
void fill_lanes(const Costs& costs, const Group& group) {
    group.trace ? Lanes<Local, Shared, true>(costs, group).run()
                : Lanes<Local, Shared, false>(costs, group).run();
}

void fill_lanes(const Costs& costs, const Group& group) {
    if (costs.local)
        group.shared ? fill_lanes<true, true>(costs, group) : fill_lanes<true, false>(costs, group);
    else
        group.shared ? fill_lanes<false, true>(costs, group)
                     : fill_lanes<false, false>(costs, group);
}

}  // namespace
}  // namespace nwsw
