// The striped SIMD kernel (Farrar, 2007). It fills a strip, which is a run of consecutive rows of
// one pair's DP matrix, column by column and under any scoring scheme. A sweep is one such fill.
//
// Each score is stored with the gap extension penalties of all residues up to its cell added back.
// Extending a gap is then free, whatever each residue costs, and only the opening penalty is left.
// With `paired` for alignments that end in a match or mismatch, and `across` and `down` for those
// that end in a horizontal or vertical gap (Gotoh's M, E and F):
//
//   paired(i,j)   = best(i-1,j-1) + substitution score + both residues' extension penalties
//   best(i,j)     = max(paired, across, down)
//   across(i,j+1) = max(across, max(paired, down) - opening)
//   down(i+1,j)   = max(down, max(paired, across) - opening)
//
// So `down` is a running maximum. SIMD lane k holds rows k * height + 1 to (k + 1) * height, and
// stripe r is the vector with row r of every lane. One prefix scan across the lanes gives each lane
// the value of `down` that enters its first row.
//
// Invariant: neighbouring cells differ by a bounded amount, so scores relative to the strip's top
// edge fit in T at any sequence length. The caller limits the number of rows accordingly.
//
// The `down` sequence runs along the rows of the dynamic-programming (DP) matrix, and the `across`
// sequence along its columns. A lane is one element of a SIMD vector. The strip's edge is the row
// just above the strip, and is overwritten with the strip's last row.
#pragma once

#include <limits>

#include "vector_ops.hpp"

namespace nwsw {
namespace {

// `Full` can write traceback bits, and allows a negative or position-specific opening penalty.
// Without `Full`, `paired` is stored already merged with `across`, and both gaps open from the
// merged score: 7 operations a cell instead of 10. A horizontal gap then never follows a vertical
// one, but no optimum is lost, because the two gaps score the same in the other order. `Linear` is
// for an opening penalty of zero. Both gap scores then equal `best`: 4 operations.
template <class T, bool Local, bool Full, bool Linear = false>
class StripSweep {
    using V = Vector<T>;
    static constexpr Score max_value = std::numeric_limits<T>::max();
    // Stands for minus infinity, with 1/32 of the range left so that subtractions cannot wrap.
    static constexpr Score unreachable = -(max_value - max_value / 32);

    struct Pending {  // a column's scores before vertical gaps are accounted for
        V paired, across;
    };

  public:
    StripSweep(const Costs& costs, const Strip& strip)
        : costs_(costs),
          strip_(strip),
          height_((strip.rows + lanes<T> - 1) / lanes<T>),
          bottom_lane_((strip.rows - 1) / height_),
          bottom_stripe_((strip.rows - 1) % height_),
          pending_(static_cast<Pending*>(strip.scratch)),
          row_bias_(reinterpret_cast<V*>(pending_ + height_)),
          masked_profile_(row_bias_ + height_),
          forbidden_(strip.forbidden) {}

    void run() {
        build_profiles();
        if (!wait_for_edge(0)) return;
        BoundaryCell* const edge = strip_.edge;
        const Score bottom_bias = row_value(row_bias_, strip_.rows - 1);
        offset_ = -edge[0].best;
        V down = splat<T>(edge[0].down + offset_);
        for (int stripe = 0; stripe < height_; ++stripe) {
            const V start =
                Local || strip_.free_left ? row_bias_[stripe] + zero(0) : splat<T>(unreachable);
            pending_[stripe] = {start, splat<T>(unreachable)};
        }

        for (int64_t j = 0;; ++j) {
            if (j % rebase_period == 0) {
                if (!wait_for_edge(j)) return;
                rebase(edge[j].best + offset_, down);
            }
            const bool last = j == strip_.columns;
            const Score column_offset = offset_, corner = edge[j].best + offset_;
            if (last && strip_.last_column) write_last_column(down);
            if (!last) offset_ += costs_.across_gap[strip_.across[j]];
            const ColumnResult result =
                advance(j, down, corner, last ? profile_[strip_.alphabet[0]] : profile_for(j + 1));
            edge[j] = {result.bottom_best[bottom_lane_] - bottom_bias - column_offset,
                       result.bottom_down[bottom_lane_] - bottom_bias - column_offset};
            if (last) return __atomic_store_n(strip_.done, j + 1, __ATOMIC_RELEASE);
            down = running_max<T>(shift_in<T>(edge[j + 1].down + offset_,
                                              result.lane_max - T(opening_in_column(j + 1))));
            if (Local && strip_.best) update_best_end(j + 1, result.column_max);
            if (Local && costs_.local_columns.end_scores) raise_end_score(j + 1, result.column_max);
        }
    }

  private:
    // Publishes this strip's progress, and waits until the strip above has finished the next
    // `rebase_period` columns. Returns false if the job was cancelled.
    bool wait_for_edge(int64_t j) {
        __atomic_store_n(strip_.done, j, __ATOMIC_RELEASE);
        // If the strip above is this far ahead, the two threads seldom touch the same cache line.
        constexpr int64_t min_lead_columns = 256;
        const bool must_wait =
            strip_.done_above && done_above_ <= min(j + rebase_period, strip_.columns);
        while (!__atomic_load_n(strip_.stop, __ATOMIC_RELAXED)) {
            if (!must_wait) return true;
            done_above_ = __atomic_load_n(strip_.done_above, __ATOMIC_ACQUIRE);
            if (done_above_ > min(j + min_lead_columns, strip_.columns)) return true;
            *strip_.seconds_waited += yield_thread();
        }
        return false;
    }

    Score opening_in_column(int64_t j) const { return opening_at(costs_, strip_.first_column + j); }

    T& row_value(V* stripes, int row) const {
        return reinterpret_cast<T*>(stripes + row % height_)[row / height_];
    }

    // The stored score of an empty alignment in the current column j, without the row's bias. It is
    // clamped to `unreachable`, since a score that far below the others is never a maximum.
    V zero(int64_t j) const {
        const Score* const starts = Local ? costs_.local_columns.start_scores : nullptr;
        return splat<T>(max(offset_ + (starts ? starts[strip_.first_column + j] : 0), unreachable));
    }

    void raise_end_score(int64_t j, V column_max) const {
        Score& score = costs_.local_columns.end_scores[strip_.first_column + j];
        score = max(score, running_max<T>(column_max)[lanes<T> - 1] - offset_);
    }

    // Builds the query profile: for each across code, every row's biased substitution score.
    void build_profiles() {
        V* const profiles = masked_profile_ + height_;
        for (int slot = 0; slot < strip_.alphabet_size; ++slot)
            profile_[strip_.alphabet[slot]] = profiles + slot * height_;
        Score row_bias = 0;
        for (int lane = 0, row = 0; lane < lanes<T>; ++lane) {
            for (int stripe = 0; stripe < height_; ++stripe, ++row) {
                // Rows past the strip's end repeat its last residue; nothing reads their results.
                const int down_code = strip_.down[min(row, strip_.rows - 1)];
                const Score gap = costs_.down_gap[down_code];
                const Score* const substitution =
                    costs_.substitution + down_code * costs_.alphabet_size;
                row_bias += gap;
                row_bias_[stripe][lane] = T(row_bias);
                T* cell = reinterpret_cast<T*>(profiles + stripe) + lane;
                for (int slot = 0; slot < strip_.alphabet_size;
                     ++slot, cell += height_ * lanes<T>) {
                    const int across_code = strip_.alphabet[slot];
                    const Score biased_score =
                        row < strip_.rows
                            ? substitution[across_code] + gap + costs_.across_gap[across_code]
                            : 0;
                    *cell = T(biased_score - (Local ? row_bias : 0));
                }
            }
        }
    }

    // Returns column j's profile. In local mode the forbidden cells get a prohibitive score,
    // because earlier alignments of the same sequences have used them (Waterman and Eggert).
    const V* profile_for(int64_t j) {
        const V* const profile = profile_[strip_.across[j - 1]];
        if (!Local || forbidden_->column != j) return profile;
        for (int stripe = 0; stripe < height_; ++stripe) masked_profile_[stripe] = profile[stripe];
        // Two gaps always beat a substitution score this low.
        const Score forbidden_score = -4 * costs_.gap_profile.max_magnitude - 1;
        for (; forbidden_->column == j; ++forbidden_) {
            const int row = int(forbidden_->row - 1);
            row_value(masked_profile_, row) = T(forbidden_score - row_value(row_bias_, row));
        }
        return masked_profile_;
    }

    // Subtracts `excess` from every stored score, so that none overflows.
    void rebase(Score excess, V& down) {
        const V shift = splat<T>(excess);
        for (int stripe = 0; stripe < height_; ++stripe) {
            pending_[stripe].paired -= shift;
            if (!Linear) pending_[stripe].across -= shift;
        }
        down -= shift;
        offset_ -= excess;
    }

    struct ColumnResult {
        V bottom_best, bottom_down;  // of the stripe that holds the strip's last row
        V lane_max;                  // each lane's maximum in the next column, not counting `down`
        V column_max;  // local: the maximum of `paired` in the next column, without row bias
    };

    // Finishes column j, and starts column j + 1 from it.
    NWSW_INLINE ColumnResult advance(int64_t j, V down, Score corner, const V* profile) {
        // Stores through `trace` may alias anything, so the loops read only local copies.
        const V opening = splat<T>(opening_in_column(j)), tie_break = splat<T>(costs_.transposed),
                zero_score = zero(min(j + 1, strip_.columns));
        // With a negative opening penalty, the traceback also needs a cell's second-best move.
        const bool records_runner_up = costs_.opening < 0;
        const int height = height_, bottom = bottom_stripe_;
        Pending* const pending = pending_;
        const V* const row_bias = row_bias_;
        uint8_t* const trace =
            Full && strip_.trace ? strip_.trace + j * height * lanes<T> : nullptr;
        ColumnResult result = {{}, {}, splat<T>(unreachable), splat<T>(unreachable)};
        V best, next_across;

        const auto finish_stripe = [&](int stripe) __attribute__((always_inline)) {
            const V paired = pending[stripe].paired, across = pending[stripe].across;
            if constexpr (Full) {
                const V not_down = max(paired, across);
                const V opened_down = not_down - opening,
                        opened_across = max(paired, down) - opening;
                best = max(not_down, down);
                if (trace) {
                    V bits = set_bit_if_ge<T>(V{}, pair_wins, paired, best);
                    bits = set_bit_if_ge<T>(bits, down_wins, down, across + tie_break);
                    bits = set_bit_if_ge<T>(bits, down_opens, opened_down, down);
                    if (records_runner_up)
                        bits = set_bit_if_ge<T>(bits, pair_runner_up, paired, min(across, down));
                    store_trace<T>(trace + stripe * lanes<T>,
                                   set_bit_if_ge<T>(bits, across_opens, opened_across, across));
                }
                next_across = max(across, opened_across);
                down = max(down, opened_down);
            } else if constexpr (Linear) {
                next_across = down = best = max(paired, down);
            } else {
                best = max(paired, down);
                const V opened = paired - opening;
                next_across = max(across, opened);
                down = max(down, opened);
            }
        };
        const auto start_stripe = [&](int stripe, V diagonal, V across)
            __attribute__((always_inline)) {
            V paired = diagonal + profile[stripe];
            if constexpr (Local) {
                paired = max(paired, zero_score);
                result.column_max = max(result.column_max, paired);
                paired += row_bias[stripe];
            }
            const V not_down = max(paired, across);
            result.lane_max = max(result.lane_max, not_down);
            pending[stripe].paired = Full ? paired : not_down;
            if (!Linear) pending[stripe].across = across;
        };
        const auto fill_stripes = [&](int from, int to) __attribute__((always_inline)) {
#pragma GCC unroll 4
            for (int stripe = from; stripe < to; ++stripe) {
                const V diagonal = best;
                finish_stripe(stripe);
                start_stripe(stripe, diagonal, next_across);
            }
        };

        finish_stripe(0);
        const V first_across = next_across;
        fill_stripes(1, bottom + 1);
        result.bottom_best = best;
        result.bottom_down = down;
        fill_stripes(bottom + 1, height);
        start_stripe(0, shift_in<T>(corner, best), first_across);
        return result;
    }

    // Writes the true scores of the current column to `strip_.last_column`.
    void write_last_column(V entering_down) const {
        for (int lane = 0, row = 0; row < strip_.rows; ++lane) {
            Score down = entering_down[lane];
            for (int stripe = 0; stripe < height_ && row < strip_.rows; ++stripe, ++row) {
                const Score not_down =
                    max(pending_[stripe].paired[lane], pending_[stripe].across[lane]);
                strip_.last_column[row] = max(not_down, down) - row_bias_[stripe][lane] - offset_;
                down = max(down, not_down - opening_in_column(strip_.columns));
            }
        }
    }

    // Records column j's best cell if it is the best end of a local alignment so far.
    void update_best_end(int64_t j, V column_max) {
        const Score min_score = max(strip_.best->score, Score{1}) + offset_;
        if (min_score > max_value || !any(column_max >= splat<T>(max(min_score, unreachable))))
            return;
        const T max_score = running_max<T>(column_max)[lanes<T> - 1];
        V first_stripe = splat<T>(height_);
        for (int stripe = height_; stripe-- > 0;)
            first_stripe = pending_[stripe].paired - row_bias_[stripe] == max_score
                               ? splat<T>(stripe)
                               : first_stripe;
        int lane = 0;
        while (lane < lanes<T> - 1 && first_stripe[lane] == height_) ++lane;
        const int row = lane * height_ + int(first_stripe[lane]) + 1;
        if (first_stripe[lane] < height_ && row <= strip_.rows)
            keep_better_end(costs_, *strip_.best, {max_score - offset_, {row, j}});
    }

    const Costs& costs_;
    const Strip& strip_;
    const int height_;                       // vectors per column
    const int bottom_lane_, bottom_stripe_;  // of the last row
    Pending* const pending_;
    V* const row_bias_;        // the sum of the extension penalties down to each row
    V* const masked_profile_;  // a column's profile, where it has forbidden cells
    const V* profile_[256];
    const Cell* forbidden_;
    int64_t done_above_ = 0;
    Score offset_ = 0;  // stored score = true score + row bias + offset_
};

// Fills a strip with the fastest variant of the kernel that the scoring and the traceback allow.
template <class T>
void sweep_strip(const Costs& costs, const Strip& strip) {
    const bool full = strip.trace || costs.opening < 0 || costs.gap_profile.size;
    if (costs.local)
        full ? StripSweep<T, /*Local=*/true, /*Full=*/true>(costs, strip).run()
             : StripSweep<T, /*Local=*/true, /*Full=*/false>(costs, strip).run();
    else if (!full && !costs.opening)
        StripSweep<T, /*Local=*/false, /*Full=*/false, /*Linear=*/true>(costs, strip).run();
    else
        full ? StripSweep<T, /*Local=*/false, /*Full=*/true>(costs, strip).run()
             : StripSweep<T, /*Local=*/false, /*Full=*/false>(costs, strip).run();
}

}  // namespace
}  // namespace nwsw
