// The steps that align one long pair: a lower bound on the score from a heuristic pass, an exact
// sweep (a row-by-row fill) of the band that could reach it, and the traceback.
//
// `down` is the sequence along the rows of the dynamic programming (DP) matrix, and `across` the
// one along its columns.
//
// The heuristic pass follows a chain, which is a collinear series of exact matches found from
// shared k-mers. Without a chain it follows a beam, a band around each row's best cell. A skipped
// region is the part of an exact match whose cells are not computed. `costs` is the scoring scheme,
// and `last_cell_` is the matrix's bottom right cell.
#include "long_pair/long_pair.hpp"

#include <utility>

#include "long_pair/heuristic_bands.hpp"
#include "long_pair/stepwise_band.hpp"
#include "long_pair/suboptimal_hits.hpp"

namespace nwsw {

LongPairAligner::LongPairAligner(const Costs& costs, SequenceView down, SequenceView across,
                                 Worker& worker)
    : progress(worker.control),
      costs_(costs),
      down_(down),
      across_(across),
      last_cell_{down.size, across.size},
      worker_(worker),
      checkpointed_(costs, down, across, worker) {}

void LongPairAligner::forbid(std::vector<Cell> cells) {
    if (costs_.transposed)
        for (Cell& cell : cells) std::swap(cell.row, cell.column);
    std::sort(cells.begin(), cells.end(), [](Cell a, Cell b) { return a.row > b.row; });
    checkpointed_.sweeper.forbid(cells);
    may_seek_chain_ = false;  // The k-mer chain would ignore the forbidden cells.
}

Score LongPairAligner::chain_lower_bound() {
    if (!std::exchange(may_seek_chain_, false)) return chain_alignment_.score;
    const ScoreLimits limits = checkpointed_.sweeper.score_limits();
    const size_t alphabet_size = checkpointed_.sweeper.across_alphabet_size();
    // Tests force the shortcuts (the algorithms that skip cells) even where they save no time.
    const bool force_shortcuts = worker_.shortcuts == Shortcuts::always;
    const int kmer_length = SharedKmers::kmer_length_for(across_.size, alphabet_size) -
                            (force_shortcuts ? forced_kmer_shortening : 0);
    constexpr int64_t min_across_length = 4000, max_length_ratio = 8;
    const bool kmers_save_time =
        across_.size >= min_across_length && down_.size <= max_length_ratio * across_.size &&
        down_.size / kmer_length * SharedKmers::bytes_per_kmer <= checkpointed_.row_memory / 2;
    // Far larger scores or penalties would overflow the sums in `UpperBound`. `mismatch_loss` is
    // how far the best mismatch falls short of the best match. `down_gap` and `across_gap` are gap
    // extension penalties.
    constexpr Score score_limit = 1 << 22;
    const bool scores_are_small =
        std::max({limits.max_substitution, limits.mismatch_loss, limits.down_gap, limits.across_gap,
                  costs_.opening}) < score_limit;
    const bool use_kmers = force_shortcuts ? kmer_length > 0 : kmers_save_time;
    // The proofs in upper_bound.hpp need one gap opening penalty that is not negative. They exclude
    // a gap profile, which gives each position its own opening penalty.
    if (!use_kmers || worker_.shortcuts == Shortcuts::never || costs_.opening < 0 ||
        costs_.gap_profile.size || !scores_are_small)
        return minus_infinity;

    std::vector<MatchRegion> chain =
        kmers_.emplace(costs_, down_, across_, kmer_length, alphabet_size)
            .chain(limits.max_substitution);
    for (const MatchRegion& region : chain) chained_length_ += region.length;
    if (!has_long_chain()) return minus_infinity;
    ChainBand chain_band(costs_, last_cell_, std::move(chain),
                         /*skips_every_match=*/force_shortcuts);
    checkpointed_.skipped_regions = chain_band.skipped_regions();
    const ScoredCell end = checkpointed_.best_end(chain_band, /*is_heuristic=*/true,
                                                  /*checkpoints=*/nullptr, progress);
    checkpointed_.skipped_regions.clear();
    chain_alignment_ = chain_band.alignment_to(end, limits.max_substitution);
    return chain_alignment_.score;
}

// Raises the lower bound with ever wider beams (bands around each row's best cell), for as long as
// a beam is cheap compared with the exact sweep that the current bound would need.
Score LongPairAligner::widen_beams(Score lower_bound) {
    constexpr int64_t first_width = 64, max_narrow_width = 256;
    for (int64_t width = first_width;; width *= 4) {
        DpRow origin = RowSweeper::origin();
        const ExactBand band(costs_, checkpointed_.sweeper.score_limits(),
                             {lower_bound, last_cell_},
                             /*allow_free_ends=*/true);
        // `narrow` returns the band's right edge. Row 0 starts in column 0, so that is its width.
        const int64_t exact_width = band.narrow(origin, /*rows=*/0).value_or(0);
        // A beam is tried only if it is `min_speedup` times faster than the exact sweep. Wide beams
        // find long gaps, which shared k-mers would already have revealed, so after a k-mer search
        // a wide beam must be faster still.
        const int64_t min_speedup = kmers_ && width > max_narrow_width ? 48 : 12;
        // Rows are filled in blocks, and the band moves right by one column for each row of a
        // block.
        const int64_t swept_width = 2 * width + checkpointed_.sweeper.strip_rows(2 * width);
        if (min_speedup * swept_width >= exact_width) return lower_bound;
        progress.expect_sweep(last_cell_.row, exact_width);
        BeamBand beam(last_cell_, width);
        lower_bound = std::max(
            lower_bound,
            checkpointed_.best_end(beam, /*is_heuristic=*/true, /*checkpoints=*/nullptr, progress)
                .score);
    }
}

// Returns the best end cell and its score, which is exact if it reaches `lower_bound`.
ScoredCell LongPairAligner::find_end(Score lower_bound, Checkpoints* checkpoints) {
    const ScoreLimits score_limits = checkpointed_.sweeper.score_limits();
    lower_bound = std::max(lower_bound, chain_lower_bound());
    std::optional<UpperBound> upper_bound;
    if (kmers_ && lower_bound > minus_infinity) {
        upper_bound.emplace(costs_, score_limits, *kmers_, last_cell_, lower_bound);
        // Give up if even the upper bound for the whole matrix is too low.
        if (!upper_bound->may_reach({lower_bound, last_cell_}, /*value=*/0, /*cell=*/{0, 0},
                                    /*kmers_from_row=*/0))
            return {minus_infinity, {}};
    }
    if (chain_alignment_.score == minus_infinity) lower_bound = widen_beams(lower_bound);
    if (kmers_ && !upper_bound && lower_bound > minus_infinity)
        upper_bound.emplace(costs_, score_limits, *kmers_, last_cell_, lower_bound);
    const KnownAlignment certain =
        upper_bound ? upper_bound->with_certain_matches(chain_alignment_) : KnownAlignment{};
    for (const KnownAlignment::Match& match : certain.matches)
        checkpointed_.skipped_regions.push_back(match.region);
    worker_.control.skipped_regions += int64_t(certain.matches.size());
    StepwiseBand band(costs_, score_limits, {lower_bound, last_cell_}, certain,
                      upper_bound ? &*upper_bound : nullptr);
    return checkpointed_.best_end(band, /*is_heuristic=*/false, checkpoints, progress);
}

std::vector<AlignmentResult> LongPairAligner::align(int64_t max_hits, Score lower_bound) {
    // Estimate the fraction of the run time that the best hit takes. The fraction is far smaller
    // when a chain narrows the band.
    constexpr double fraction_with_chain = 0.01, fraction_without_chain = 0.3;
    if (max_hits > 1)
        progress.expect_suboptimal_hits(
            chain_lower_bound() > minus_infinity ? fraction_with_chain : fraction_without_chain);
    const bool needs_traceback = max_hits != 0;  // 0 asks for the score only.
    const bool in_one_pass = needs_traceback && checkpointed_.fits_one_pass();
    Checkpoints checkpoints(checkpointed_.row_memory / 2);
    end_ = in_one_pass ? checkpointed_.trace_in_one_pass()
                       : find_end(lower_bound, needs_traceback ? &checkpoints : nullptr);
    kmers_.reset();
    std::vector<AlignmentResult> results(1);
    if (end_.score < lower_bound || end_.score == minus_infinity) {
        results[0] = pruned_result();  // a placeholder for a score that is too low
    } else if (!needs_traceback) {
        results[0].score = end_.score;
    } else {
        if (!in_one_pass) checkpointed_.traceback.begin(down_, across_, end_);
        checkpointed_.trace_between(checkpoints, checkpointed_.row_memory);
        results[0] = checkpointed_.traceback.finish();
    }
    if (max_hits > 1 && results[0].score > 0) {
        checkpoints = Checkpoints(0);  // Frees the saved rows.
        SuboptimalHits suboptimal(costs_, down_, across_, circle_length, checkpointed_, progress);
        while (int64_t(results.size()) < max_hits) {
            AlignmentResult hit = suboptimal.next(lower_bound);
            if (hit.score <= 0) break;
            results.push_back(std::move(hit));
            progress.record_hit(int64_t(results.size()), max_hits);
        }
    }
    return results;
}

}  // namespace nwsw
