#include "long_pair/long_pair.hpp"

#include "long_pair/heuristic_bands.hpp"
#include "long_pair/suboptimal_hits.hpp"

namespace nwsw {

LongPairAligner::LongPairAligner(const Costs& costs, SequenceView down, SequenceView across,
                                 Worker& worker)
    : progress(worker.control),
      costs_(costs),
      down_(down),
      across_(across),
      corner_{down.size, across.size},
      worker_(worker),
      checkpointed_(costs, down, across, worker) {}

void LongPairAligner::forbid(std::vector<Cell> cells) {
    if (costs_.transposed)
        for (Cell& cell : cells) std::swap(cell.row, cell.column);
    std::sort(cells.begin(), cells.end(), [](Cell a, Cell b) { return a.row > b.row; });
    checkpointed_.sweeper.forbid(cells);
    chain_lower_bound_ = minus_infinity;  // Words know nothing of them.
}

Score LongPairAligner::chain_lower_bound() {
    if (chain_lower_bound_) return *chain_lower_bound_;
    chain_lower_bound_ = minus_infinity;
    const ScoreLimits best = checkpointed_.sweeper.score_limits();
    const size_t letters = checkpointed_.sweeper.across_alphabet_size();
    const bool force_shortcuts = worker_.shortcuts == Shortcuts::always;
    const int length =
        SharedKmers::kmer_length_for(across_.size, letters) - (force_shortcuts ? 3 : 0);
    const bool pays =
        across_.size >= 4000 && down_.size <= 8 * across_.size &&
        down_.size / length * SharedKmers::bytes_per_kmer <= checkpointed_.row_memory / 2;
    // Far larger scores would overflow the outlook's sums.
    const bool is_modest = std::max({best.pair, best.mismatch, best.down_gap, best.across_gap,
                                     costs_.opening}) < 1 << 22;
    if (!(force_shortcuts ? length > 0 : pays) || worker_.shortcuts == Shortcuts::never ||
        costs_.opening < 0 || costs_.gap_profile.size || !is_modest)
        return minus_infinity;

    chain_ = kmers_.emplace(costs_, down_, across_, length, letters).chain(best.pair);
    for (const MatchRegion& region : chain_) chained_ += region.length;
    if (!has_long_chain()) return minus_infinity;
    ChainBand chain_band(costs_, corner_, chain_);
    checkpointed_.skipped_regions = chain_band.skipped_regions();
    chain_lower_bound_ = checkpointed_.best_end(chain_band, true, nullptr, progress).score;
    checkpointed_.skipped_regions.clear();
    return *chain_lower_bound_;
}

// While a beam costs little beside the exact sweep that the score so far would leave.
Score LongPairAligner::widen_beams(Score lower_bound) {
    for (int64_t width = 64;; width *= 4) {
        DpRow origin = RowSweeper::origin();
        const ExactBand band(costs_, checkpointed_.sweeper.score_limits(), {lower_bound, corner_},
                             true);
        const int64_t exact_width = band.narrow(origin, 0).value_or(0);
        const int64_t share =
            kmers_ && width > 256 ? 48 : 12;  // Words would have shown a long gap.
        if (share * (2 * width + checkpointed_.sweeper.strip_rows(2 * width)) >= exact_width)
            return lower_bound;
        progress.expect_sweep(corner_.row, exact_width);
        BeamBand beam(corner_, width);
        lower_bound =
            std::max(lower_bound, checkpointed_.best_end(beam, true, nullptr, progress).score);
    }
}

ScoredCell LongPairAligner::find_end(Score lower_bound, Checkpoints* saved) {
    const ScoreLimits score_limits = checkpointed_.sweeper.score_limits();
    lower_bound = std::max(lower_bound, chain_lower_bound());
    std::optional<UpperBound> upper_bound;
    if (kmers_ && lower_bound > minus_infinity) {
        upper_bound.emplace(costs_, score_limits, *kmers_, corner_, lower_bound);
        if (!upper_bound->may_reach(lower_bound, 0, {0, 0}, 0)) return {minus_infinity, {}};
    }
    if (*chain_lower_bound_ == minus_infinity) lower_bound = widen_beams(lower_bound);
    if (kmers_ && !upper_bound && lower_bound > minus_infinity)
        upper_bound.emplace(costs_, score_limits, *kmers_, corner_, lower_bound);
    if (upper_bound) checkpointed_.skipped_regions = upper_bound->skipped_regions(chain_);
    worker_.control.skipped_regions += int64_t(checkpointed_.skipped_regions.size());
    ExactBand band(costs_, score_limits, {lower_bound, corner_}, true,
                   upper_bound ? &*upper_bound : nullptr);
    return checkpointed_.best_end(band, false, saved, progress);
}

std::vector<AlignmentResult> LongPairAligner::align(int64_t hits, Score lower_bound) {
    if (hits > 1)
        progress.expect_suboptimal_hits(chain_lower_bound() > minus_infinity ? 0.01 : 0.3);
    const bool in_one_pass = hits && checkpointed_.fits_one_pass();
    Checkpoints saved(checkpointed_.row_memory / 2);
    end_ = in_one_pass ? checkpointed_.trace_in_one_pass()
                       : find_end(lower_bound, hits ? &saved : nullptr);
    kmers_.reset();
    std::vector<AlignmentResult> results(1);
    if (end_.score < lower_bound || end_.score == minus_infinity) {
        results[0] = pruned_result();
    } else if (!hits) {
        results[0].score = end_.score;
    } else {
        if (!in_one_pass) checkpointed_.traceback.begin(down_, across_, end_);
        checkpointed_.trace_between(saved, checkpointed_.row_memory);
        results[0] = checkpointed_.traceback.finish();
    }
    if (hits > 1 && results[0].score > 0) {
        saved = Checkpoints(0);
        SuboptimalHits further(costs_, down_, across_, circle_length, checkpointed_, progress);
        for (AlignmentResult hit;
             int64_t(results.size()) < hits && (hit = further.next(lower_bound)).score > 0;) {
            results.push_back(std::move(hit));
            progress.record_hit(int64_t(results.size()), hits);
        }
    }
    return results;
}

}  // namespace nwsw
