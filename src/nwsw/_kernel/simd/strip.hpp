// A strip of one pair's table, a column at a time, for every kind of scoring.
//
// Each value is held with the gap costs of all letters up to its cell added on. A step along a
// gap is then free, whatever each letter costs, and only the opening is left to pay:
//
//   paired(i,j)   = best(i-1,j-1) + pair + both letters' gap costs
//   best(i,j)     = max(paired, across, down)
//   across(i,j+1) = max(across, max(paired, down) - opening)
//   down(i+1,j)   = max(down, max(paired, across) - opening)
//
// So `down` is a running maximum. Lane k holds rows k * height + 1 to (k + 1) * height (Farrar's
// stripes), and one scan across the lanes gives each the value that enters its first row.
//
// Invariant: neighbouring cells differ by a bounded amount, so values relative to the strip's top
// edge fit in T at any sequence length. The driver limits the rows accordingly.
#pragma once

#include <limits>

#include "vector_ops.hpp"

namespace nwsw {
namespace {

// `Full` also writes traces, and allows a negative opening or a profile. Without it, `paired` is
// stored already merged with `across`, and both gaps open from that: 7 operations a cell, not 10.
// No gap across then follows one down, but the two score the same in the other order.
// `Linear` gaps, with no opening, need neither gap's value apart from `best`, and take 4.
template <class T, bool Local, bool Full, bool Linear = false>
class StripSweep {
    using V = Vector<T>;
    static constexpr Score top_of_range = std::numeric_limits<T>::max();
    static constexpr Score unreachable = -(top_of_range - top_of_range / 32);

    struct Pending {  // what is known of a column before `down` is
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
          lift_(reinterpret_cast<V*>(pending_ + height_)),
          masked_(lift_ + height_),
          forbidden_(strip.forbidden) {}

    void run() {
        build_profiles();
        if (!wait_for_edge(0)) return;
        BoundaryCell* const edge = strip_.edge;
        const Score strip_lift = at(lift_, strip_.rows - 1);
        offset_ = -edge[0].best;
        V down = splat<T>(edge[0].down + offset_);
        for (int r = 0; r < height_; ++r) {
            const V start = Local || strip_.free_left ? lift_[r] + zero() : splat<T>(unreachable);
            pending_[r] = {start, splat<T>(unreachable)};
        }

        for (int64_t j = 0;; ++j) {
            if (j % rebase_period == 0) {
                if (!wait_for_edge(j)) return;
                rebase(edge[j].best + offset_, down);
            }
            const bool last = j == strip_.columns;
            const Score column_offset = offset_, corner = edge[j].best + offset_;
            if (last && strip_.last_column) read_column(down);
            if (!last) offset_ += costs_.across_gap[strip_.across[j]];
            const Step step =
                advance(j, down, corner, last ? profile_[strip_.alphabet[0]] : profile_for(j + 1));
            edge[j] = {step.bottom_best[bottom_lane_] - strip_lift - column_offset,
                       step.bottom_down[bottom_lane_] - strip_lift - column_offset};
            if (last) return __atomic_store_n(strip_.done, j + 1, __ATOMIC_RELEASE);
            down = running_max<T>(
                shift_in<T>(edge[j + 1].down + offset_, step.lane_peak - T(opening_in(j + 1))));
            if (Local && strip_.best) look_for_best(j + 1, step.peak);
        }
    }

  private:
    // Until the strip above is past the next circle_length's columns. Returns false if told to
    // stop.
    bool wait_for_edge(int64_t j) {
        __atomic_store_n(strip_.done, j, __ATOMIC_RELEASE);
        // With a lead, the two threads seldom touch the same cache line.
        constexpr int64_t lead = 1024;
        const bool must_wait =
            strip_.done_above && done_above_ <= min(j + rebase_period, strip_.columns);
        while (!__atomic_load_n(strip_.stop, __ATOMIC_RELAXED)) {
            if (!must_wait) return true;
            done_above_ = __atomic_load_n(strip_.done_above, __ATOMIC_ACQUIRE);
            if (done_above_ > min(j + lead, strip_.columns)) return true;
            *strip_.seconds_waited += yield_thread();
        }
        return false;
    }

    Score opening_in(int64_t j) const { return opening_at(costs_, strip_.first_column + j); }

    T& at(V* stripes, int row) const {
        return reinterpret_cast<T*>(stripes + row % height_)[row / height_];
    }

    // A score of zero in the current column, before a row's lift. Far below, it no longer matters.
    V zero() const { return splat<T>(max(offset_, unreachable)); }

    void build_profiles() {
        V* const profiles = masked_ + height_;
        for (int slot = 0; slot < strip_.alphabet_size; ++slot)
            profile_[strip_.alphabet[slot]] = profiles + slot * height_;
        Score lift = 0;
        for (int lane = 0, row = 0; lane < lanes<T>; ++lane) {
            for (int r = 0; r < height_; ++r, ++row) {
                // Rows past the strip's end repeat its last letter; nothing reads their results.
                const int letter = strip_.down[min(row, strip_.rows - 1)];
                const Score gap = costs_.down_gap[letter], *const pair =
                                                               costs_.substitution +
                                                               letter * costs_.alphabet_size;
                lift += gap;
                lift_[r][lane] = T(lift);
                T* cell = reinterpret_cast<T*>(profiles + r) + lane;
                for (int slot = 0; slot < strip_.alphabet_size;
                     ++slot, cell += height_ * lanes<T>) {
                    const int other = strip_.alphabet[slot];
                    const Score gain =
                        row < strip_.rows ? pair[other] + gap + costs_.across_gap[other] : 0;
                    *cell = T(gain - (Local ? lift : 0));
                }
            }
        }
    }

    const V* profile_for(int64_t j) {
        const V* const profile = profile_[strip_.across[j - 1]];
        if (!Local || forbidden_->column != j) return profile;
        for (int r = 0; r < height_; ++r) masked_[r] = profile[r];
        // Two gaps always beat a pair that scores this little.
        const Score hopeless = -4 * costs_.gap_profile.max_magnitude - 1;
        for (; forbidden_->column == j; ++forbidden_) {
            const int row = int(forbidden_->row - 1);
            at(masked_, row) = T(hopeless - at(lift_, row));
        }
        return masked_;
    }

    void rebase(Score excess, V& down) {
        const V shift = splat<T>(excess);
        for (int r = 0; r < height_; ++r) {
            pending_[r].paired -= shift;
            if (!Linear) pending_[r].across -= shift;
        }
        down -= shift;
        offset_ -= excess;
    }

    struct Step {
        V bottom_best, bottom_down;  // of the stripe that holds the strip's last row
        V lane_peak;                 // the next column's best in each lane, not counting `down`
        V peak;                      // local: the next column's best pair, without the lift
    };

    // Finishes column j, and starts column j + 1 from it.
    NWSW_INLINE Step advance(int64_t j, V down, Score corner, const V* profile) {
        // Stores through `trace` may alias anything, so the loops read only local copies.
        const V opening = splat<T>(opening_in(j)), tie = splat<T>(costs_.transposed),
                floor = zero();
        const bool runner_up = costs_.opening < 0;
        const int height = height_, bottom = bottom_stripe_;
        Pending* const pending = pending_;
        const V* const lift = lift_;
        uint8_t* const trace =
            Full && strip_.trace ? strip_.trace + j * height * lanes<T> : nullptr;
        Step step = {{}, {}, splat<T>(unreachable), splat<T>(unreachable)};
        V best, next_across;

        const auto finish = [&](int r) __attribute__((always_inline)) {
            const V paired = pending[r].paired, across = pending[r].across;
            if constexpr (Full) {
                const V not_down = max(paired, across);
                const V opened_down = not_down - opening,
                        opened_across = max(paired, down) - opening;
                best = max(not_down, down);
                if (trace) {
                    V bits = set_bit_if_ge<T>(V{}, pair_wins, paired, best);
                    bits = set_bit_if_ge<T>(bits, down_wins, down, across + tie);
                    bits = set_bit_if_ge<T>(bits, down_opens, opened_down, down);
                    if (runner_up)
                        bits = set_bit_if_ge<T>(bits, pair_runner_up, paired, min(across, down));
                    store_trace<T>(trace + r * lanes<T>,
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
        const auto start = [&](int r, V diagonal, V across) __attribute__((always_inline)) {
            V paired = diagonal + profile[r];
            if constexpr (Local) {
                paired = max(paired, floor);
                step.peak = max(step.peak, paired);
                paired += lift[r];
            }
            const V not_down = max(paired, across);
            step.lane_peak = max(step.lane_peak, not_down);
            pending[r].paired = Full ? paired : not_down;
            if (!Linear) pending[r].across = across;
        };
        const auto stripes = [&](int from, int to) __attribute__((always_inline)) {
#pragma GCC unroll 4
            for (int r = from; r < to; ++r) {
                const V diagonal = best;
                finish(r);
                start(r, diagonal, next_across);
            }
        };

        finish(0);
        const V first_across = next_across;
        stripes(1, bottom + 1);
        step.bottom_best = best;
        step.bottom_down = down;
        stripes(bottom + 1, height);
        start(0, shift_in<T>(corner, best), first_across);
        return step;
    }

    void read_column(V entering) const {
        for (int lane = 0, row = 0; row < strip_.rows; ++lane) {
            Score down = entering[lane];
            for (int r = 0; r < height_ && row < strip_.rows; ++r, ++row) {
                const Score not_down = max(pending_[r].paired[lane], pending_[r].across[lane]);
                strip_.last_column[row] = max(not_down, down) - lift_[r][lane] - offset_;
                down = max(down, not_down - opening_in(strip_.columns));
            }
        }
    }

    void look_for_best(int64_t j, V peak) {
        const Score needed = max(strip_.best->score, Score{1}) + offset_;
        if (needed > top_of_range || !any(peak >= splat<T>(max(needed, unreachable)))) return;
        const T highest = running_max<T>(peak)[lanes<T> - 1];
        V first_stripe = splat<T>(height_);
        for (int r = height_; r-- > 0;)
            first_stripe = pending_[r].paired - lift_[r] == highest ? splat<T>(r) : first_stripe;
        int lane = 0;
        while (lane < lanes<T> - 1 && first_stripe[lane] == height_) ++lane;
        const int row = lane * height_ + int(first_stripe[lane]) + 1;
        if (first_stripe[lane] < height_ && row <= strip_.rows)
            keep_better_end(costs_, *strip_.best, {highest - offset_, {row, j}});
    }

    const Costs& costs_;
    const Strip& strip_;
    const int height_;                       // vectors per column
    const int bottom_lane_, bottom_stripe_;  // of the last row
    Pending* const pending_;
    V* const lift_;    // each row's gap costs so far
    V* const masked_;  // a column's profile, where it has forbidden cells
    const V* profile_[256];
    const Cell* forbidden_;
    int64_t done_above_ = 0;
    Score offset_ = 0;  // a held value is the true one, plus its row's lift, plus this
};

template <class T>
void sweep_strip(const Costs& costs, const Strip& strip) {
    const bool full = strip.trace || costs.opening < 0 || costs.gap_profile.size;
    if (costs.local)
        full ? StripSweep<T, true, true>(costs, strip).run()
             : StripSweep<T, true, false>(costs, strip).run();
    else if (!full && !costs.opening)
        StripSweep<T, false, false, true>(costs, strip).run();
    else
        full ? StripSweep<T, false, true>(costs, strip).run()
             : StripSweep<T, false, false>(costs, strip).run();
}

}  // namespace
}  // namespace nwsw
