// The steps that align one long pair: a lower bound on the score from a heuristic pass, an exact
// sweep (a row-by-row fill) of the band that could reach it, and the traceback.
//
// `down` is the sequence along the rows of the dynamic programming (DP) matrix, and `across` the
// one along its columns.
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
    chain_lower_bound_ = minus_infinity;  // The k-mer chain would ignore the forbidden cells.
}

Score LongPairAligner::chain_lower_bound() {
    if (chain_lower_bound_) return *chain_lower_bound_;
    chain_lower_bound_ = minus_infinity;
    const ScoreLimits limits = checkpointed_.sweeper.score_limits();
    const size_t alphabet_size = checkpointed_.sweeper.across_alphabet_size();
    const bool force_shortcuts = worker_.shortcuts == Shortcuts::always;
    const int kmer_length =
        SharedKmers::kmer_length_for(across_.size, alphabet_size) - (force_shortcuts ? 3 : 0);
    constexpr int64_t min_across_length = 4000, max_length_ratio = 8;
    const bool kmers_save_time =
        across_.size >= min_across_length && down_.size <= max_length_ratio * across_.size &&
        down_.size / kmer_length * SharedKmers::bytes_per_kmer <= checkpointed_.row_memory / 2;
    // Far larger scores would overflow the sums in `UpperBound`.
    const bool scores_are_small =
        std::max({limits.max_substitution, limits.mismatch_loss, limits.down_gap, limits.across_gap,
                  costs_.opening}) < 1 << 22;
    const bool use_kmers = force_shortcuts ? kmer_length > 0 : kmers_save_time;
    if (!use_kmers || worker_.shortcuts == Shortcuts::never || costs_.opening < 0 ||
        costs_.gap_profile.size || !scores_are_small)
        return minus_infinity;

    chain_ = kmers_.emplace(costs_, down_, across_, kmer_length, alphabet_size)
                 .chain(limits.max_substitution);
    for (const MatchRegion& region : chain_) chained_length_ += region.length;
    if (!has_long_chain()) return minus_infinity;
    ChainBand chain_band(costs_, corner_, chain_);
    checkpointed_.skipped_regions = chain_band.skipped_regions();
    chain_lower_bound_ =
        checkpointed_.best_end(chain_band, /*is_heuristic=*/true, nullptr, progress).score;
    checkpointed_.skipped_regions.clear();
    return *chain_lower_bound_;
}

// Raises the lower bound with ever wider beams (bands around each row's best cell), for as long as
// a beam is cheap compared with the exact sweep that the current bound would need.
Score LongPairAligner::widen_beams(Score lower_bound) {
    for (int64_t width = 64;; width *= 4) {
        DpRow origin = RowSweeper::origin();
        const ExactBand band(costs_, checkpointed_.sweeper.score_limits(), {lower_bound, corner_},
                             /*any_end=*/true);
        const int64_t exact_width = band.narrow(origin, 0).value_or(0);
        // Wide beams find long gaps, which shared k-mers would already have revealed. So after a
        // k-mer search, a wide beam must be cheaper still to be worth trying.
        const int64_t min_cost_ratio = kmers_ && width > 256 ? 48 : 12;
        if (min_cost_ratio * (2 * width + checkpointed_.sweeper.strip_rows(2 * width)) >=
            exact_width)
            return lower_bound;
        progress.expect_sweep(corner_.row, exact_width);
        BeamBand beam(corner_, width);
        lower_bound =
            std::max(lower_bound,
                     checkpointed_.best_end(beam, /*is_heuristic=*/true, nullptr, progress).score);
    }
}

// Returns the best end cell and its score, which is exact if it reaches `lower_bound`.
ScoredCell LongPairAligner::find_end(Score lower_bound, Checkpoints* checkpoints) {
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
    ExactBand band(costs_, score_limits, {lower_bound, corner_}, /*any_end=*/true,
                   upper_bound ? &*upper_bound : nullptr);
    return checkpointed_.best_end(band, /*is_heuristic=*/false, checkpoints, progress);
}

std::vector<AlignmentResult> LongPairAligner::align(int64_t hits, Score lower_bound) {
    // The best hit is a far smaller part of the work when a chain narrows its band.
    if (hits > 1)
        progress.expect_suboptimal_hits(chain_lower_bound() > minus_infinity ? 0.01 : 0.3);
    const bool in_one_pass = hits && checkpointed_.fits_one_pass();
    Checkpoints checkpoints(checkpointed_.row_memory / 2);
    end_ = in_one_pass ? checkpointed_.trace_in_one_pass()
                       : find_end(lower_bound, hits ? &checkpoints : nullptr);
    kmers_.reset();
    std::vector<AlignmentResult> results(1);
    if (end_.score < lower_bound || end_.score == minus_infinity) {
        results[0] = pruned_result();
    } else if (!hits) {
        results[0].score = end_.score;
    } else {
        if (!in_one_pass) checkpointed_.traceback.begin(down_, across_, end_);
        checkpointed_.trace_between(checkpoints, checkpointed_.row_memory);
        results[0] = checkpointed_.traceback.finish();
    }
    if (hits > 1 && results[0].score > 0) {
        checkpoints = Checkpoints(0);
        SuboptimalHits suboptimal(costs_, down_, across_, circle_length, checkpointed_, progress);
        while (int64_t(results.size()) < hits) {
            AlignmentResult hit = suboptimal.next(lower_bound);
            if (hit.score <= 0) break;
            results.push_back(std::move(hit));
            progress.record_hit(int64_t(results.size()), hits);
        }
    }
    return results;
}

}  // namespace nwsw
