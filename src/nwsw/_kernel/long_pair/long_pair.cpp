#include "long_pair/long_pair.hpp"

#include "long_pair/further_hits.hpp"
#include "long_pair/guesses.hpp"

namespace nwsw {

LongPair::LongPair(const Costs& costs, Text down, Text across, Worker& worker)
    : meter(worker.control),
      costs_(costs),
      down_(down),
      across_(across),
      corner_{down.size, across.size},
      worker_(worker),
      descent_(costs, down, across, worker) {}

void LongPair::forbid(std::vector<Cell> cells) {
    if (costs_.transposed)
        for (Cell& cell : cells) std::swap(cell.row, cell.column);
    std::sort(cells.begin(), cells.end(), [](Cell a, Cell b) { return a.row > b.row; });
    descent_.sweeper.forbid(cells);
    followed_ = minus_infinity;  // Words know nothing of them.
}

Score LongPair::follow_words() {
    if (followed_) return *followed_;
    followed_ = minus_infinity;
    const BestCase best = descent_.sweeper.best_case();
    const size_t letters = descent_.sweeper.letters_across();
    const bool eager = worker_.shortcuts == Shortcuts::always;
    const int length = SharedWords::length_for(across_.size, letters) - (eager ? 3 : 0);
    const bool pays = across_.size >= 4000 && down_.size <= 8 * across_.size &&
                      down_.size / length * SharedWords::bytes_per_word <= descent_.row_memory / 2;
    // Far larger scores would overflow the outlook's sums.
    const bool is_modest = std::max({best.pair, best.mismatch, best.down_gap, best.across_gap,
                                     costs_.opening}) < 1 << 22;
    if (!(eager ? length > 0 : pays) || worker_.shortcuts == Shortcuts::never ||
        costs_.opening < 0 || costs_.profile.size || !is_modest)
        return minus_infinity;

    chain_ = words_.emplace(costs_, down_, across_, length, letters).chain(best.pair);
    for (const Stretch& stretch : chain_) chained_ += stretch.length;
    if (!is_well_chained()) return minus_infinity;
    Corridor corridor(costs_, corner_, chain_);
    descent_.bridges = corridor.bridges();
    followed_ = descent_.best_end(corridor, true, nullptr, meter).score;
    descent_.bridges.clear();
    return *followed_;
}

// While a beam costs little beside the exact sweep that the score so far would leave.
Score LongPair::widen_beams(Score floor) {
    for (int64_t width = 64;; width *= 4) {
        Row origin = Sweeper::origin();
        const Band band(costs_, descent_.sweeper.best_case(), {floor, corner_}, true);
        const int64_t exact_width = band.narrow(origin, 0).value_or(0);
        const int64_t share =
            words_ && width > 256 ? 48 : 12;  // Words would have shown a long gap.
        if (share * (2 * width + descent_.sweeper.strip_rows(2 * width)) >= exact_width)
            return floor;
        meter.expect(corner_.row, exact_width);
        Beam beam(corner_, width);
        floor = std::max(floor, descent_.best_end(beam, true, nullptr, meter).score);
    }
}

End LongPair::find_end(Score floor, Checkpoints* saved) {
    const BestCase best_case = descent_.sweeper.best_case();
    floor = std::max(floor, follow_words());
    std::optional<Outlook> outlook;
    if (words_ && floor > minus_infinity) {
        outlook.emplace(costs_, best_case, *words_, corner_, floor);
        if (!outlook->may_reach(floor, 0, {0, 0}, 0)) return {minus_infinity, {}};
    }
    if (*followed_ == minus_infinity) floor = widen_beams(floor);
    if (words_ && !outlook && floor > minus_infinity)
        outlook.emplace(costs_, best_case, *words_, corner_, floor);
    if (outlook) descent_.bridges = outlook->bridges(chain_);
    worker_.control.bridges += int64_t(descent_.bridges.size());
    Band band(costs_, best_case, {floor, corner_}, true, outlook ? &*outlook : nullptr);
    return descent_.best_end(band, false, saved, meter);
}

std::vector<Result> LongPair::align(int64_t hits, Score floor) {
    if (hits > 1) meter.expect_further_hits(follow_words() > minus_infinity ? 0.01 : 0.3);
    const bool in_one_pass = hits && descent_.fits_one_pass();
    Checkpoints saved(descent_.row_memory / 2);
    end_ = in_one_pass ? descent_.trace_in_one_pass() : find_end(floor, hits ? &saved : nullptr);
    words_.reset();
    std::vector<Result> results(1);
    if (end_.score < floor || end_.score == minus_infinity) {
        results[0] = lost();
    } else if (!hits) {
        results[0].score = end_.score;
    } else {
        if (!in_one_pass) descent_.walker.begin(down_, across_, end_);
        descent_.trace_between(saved, descent_.row_memory);
        results[0] = descent_.walker.finish();
    }
    if (hits > 1 && results[0].score > 0) {
        saved = Checkpoints(0);
        FurtherHits further(costs_, down_, across_, period, descent_, meter);
        for (Result hit; int64_t(results.size()) < hits && (hit = further.next(floor)).score > 0;) {
            results.push_back(std::move(hit));
            meter.found_hit(int64_t(results.size()), hits);
        }
    }
    return results;
}

}  // namespace nwsw
