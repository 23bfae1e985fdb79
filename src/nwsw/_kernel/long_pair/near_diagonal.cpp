// Aligns a long query only to the windows of the target that can hold the best alignment.
//
// The query is cut into k-mers, and those that occur once in the target give a median diagonal
// (target position - query position). An alignment that reaches a lower bound on the score can
// break, by a mismatch or an indel, only a limited number of k-mers, so it stays near that
// diagonal. near_diagonal.hpp has the proof. A circular target is written out in several turns, and
// has a window in each.
#include "long_pair/near_diagonal.hpp"

#include <algorithm>
#include <utility>

#include "long_pair/long_pair.hpp"

namespace nwsw {
namespace {

// The highest substitution score, and the minimum that an alignment loses against a perfect match
// for each k-mer that it breaks and for each step off a diagonal.
struct MinimumLosses {
    Score max_substitution, per_broken_kmer, per_diagonal_step;
};

MinimumLosses minimum_losses(const Costs& costs, SequenceView query,
                             const std::vector<uint8_t>& target_alphabet, int kmer_length) {
    Score max_substitution = 0, max_mismatch = minus_infinity, min_gap_penalty = -minus_infinity;
    for (const int query_code : distinct_codes(costs, query)) {
        for (const int target_code : target_alphabet) {
            const Score substitution =
                costs.substitution[query_code * costs.alphabet_size + target_code];
            max_substitution = std::max(max_substitution, substitution);
            if (query_code != target_code) max_mismatch = std::max(max_mismatch, substitution);
            min_gap_penalty = std::min(
                {min_gap_penalty, costs.down_gap[query_code], costs.across_gap[target_code]});
        }
    }
    // A mismatch or a deletion breaks one k-mer. One insertion can break two k-mers with one
    // residue in each, and any further ones only by covering them whole.
    const Score whole_kmer =
        kmer_length * (costs.local ? max_substitution : max_substitution + min_gap_penalty);
    return {max_substitution,
            std::min({max_substitution - max_mismatch, costs.opening + min_gap_penalty,
                      costs.opening / 2 + max_substitution + min_gap_penalty, whole_kmer}),
            min_gap_penalty};
}

class NearDiagonalAligner {
  public:
    NearDiagonalAligner(const Costs& costs, const SequencePair& pair, int64_t circle_length,
                        Worker& worker)
        : costs_(costs),
          pair_(pair),
          query_length_(pair.query.size),
          circle_length_(circle_length),
          worker_(worker) {
        constexpr int64_t max_kmer_length = 32;
        const SequenceView one_turn = {
            pair.target.bytes,
            std::min(pair.target.size,
                     circle_length ? circle_length + max_kmer_length : INT64_MAX)};
        const std::vector<uint8_t> alphabet = distinct_codes(costs, one_turn);
        // Tests force this shortcut (an algorithm that skips cells) on short sequences.
        kmer_length_ = std::max(SharedKmers::kmer_length_for(one_turn.size, alphabet.size()) -
                                    (forces_shortcuts() ? forced_kmer_shortening : 0),
                                1);
        losses_ = minimum_losses(costs, pair.query, alphabet, kmer_length_);
        if (losses_.per_broken_kmer > 0 && losses_.per_diagonal_step > 0 &&
            query_length_ / kmer_length_ * SharedKmers::bytes_per_kmer <= worker.memory / 2)
            find_median_diagonal(
                SharedKmers(costs, pair.query, one_turn, kmer_length_, alphabet.size()));
    }

    // A `max_hits` of 0 asks for the score only. `work` is added to the progress on success.
    std::optional<AlignmentResult> align(int64_t max_hits, Score lower_bound, int64_t work) {
        if (distances_.empty() && !absent_count_) return std::nullopt;
        // Guess a margin for the windows. They are widened below if the proof needs a larger one.
        int64_t margin = forces_shortcuts() ? 2 : 64 + query_length_ / 200;
        std::vector<CandidateWindow> windows = windows_within(margin);
        // If enough k-mers lie near the median diagonal, their chain gives a lower bound.
        const auto near_count =
            std::count_if(distances_.begin(), distances_.end(),
                          [&](int64_t distance) { return distance <= query_length_ / 16; });
        if (!windows.empty() && 16 * near_count * kmer_length_ > query_length_)
            lower_bound = std::max(lower_bound, aligner_for(windows[0]).chain_lower_bound());
        if (lower_bound == minus_infinity) return std::nullopt;

        // Each end that a local alignment leaves out may break one k-mer at almost no cost.
        const Score loss_budget = query_length_ * losses_.max_substitution - lower_bound;
        const int64_t max_broken =
            loss_budget / losses_.per_broken_kmer + (costs_.local ? 2 : 0) - absent_count_;
        if (loss_budget < 0 || max_broken < 0) windows.clear();
        if (loss_budget >= 0 && max_broken >= 0) {
            if (max_broken >= int64_t(distances_.size())) return std::nullopt;
            // Of the `max_broken` + 1 unique k-mers nearest to the median, one is matched.
            std::nth_element(distances_.begin(), distances_.begin() + max_broken, distances_.end());
            const int64_t proved_margin =
                distances_[size_t(max_broken)] + loss_budget / losses_.per_diagonal_step;
            if (proved_margin > query_length_ / 2) return std::nullopt;
            if (proved_margin > margin) windows = windows_within(proved_margin);
        }
        return best_in_windows(windows, max_hits, lower_bound, work);
    }

  private:
    struct CandidateWindow {
        int64_t from, to;
        std::unique_ptr<LongPairAligner> aligner = {};
    };

    bool forces_shortcuts() const { return worker_.shortcuts == Shortcuts::always; }

    // Counts the absent k-mers, and measures the unique ones from their median diagonal.
    void find_median_diagonal(const SharedKmers& kmers) {
        for (size_t kmer = 0; kmer < kmers.kmers.size(); ++kmer) {
            const SharedKmers::Occurrences& occurrences = kmers.kmers[kmer];
            absent_count_ += occurrences.nearest == SharedKmers::absent;
            if (occurrences.nearest == SharedKmers::absent ||
                occurrences.second_nearest != SharedKmers::absent)
                continue;
            const int64_t diagonal = occurrences.column - int64_t(kmer) * kmer_length_;
            distances_.push_back(circle_length_
                                     ? (diagonal % circle_length_ + circle_length_) % circle_length_
                                     : diagonal);
        }
        if (distances_.empty()) return;
        const auto median = distances_.begin() + std::ptrdiff_t(distances_.size() / 2);
        std::nth_element(distances_.begin(), median, distances_.end());
        median_diagonal_ = *median;
        for (int64_t& distance : distances_) {
            distance = std::abs(distance - median_diagonal_);
            if (circle_length_) distance = std::min(distance, circle_length_ - distance);
        }
    }

    // Returns the target's windows within `margin` of the median diagonal, widest first.
    std::vector<CandidateWindow> windows_within(int64_t margin) const {
        std::vector<CandidateWindow> windows;
        int64_t start = median_diagonal_;
        // On a circle, go back to the earliest turn whose window reaches into the target.
        if (circle_length_)
            start -= (start + query_length_ + margin) / circle_length_ * circle_length_;
        do {
            const int64_t from = std::max<int64_t>(start - margin, 0),
                          to = std::min(start + query_length_ + margin, pair_.target.size);
            if (from < to) windows.push_back({from, to});
            start += circle_length_;
        } while (circle_length_ && start - margin < pair_.target.size);
        std::stable_sort(windows.begin(), windows.end(),
                         [](const CandidateWindow& a, const CandidateWindow& b) {
                             return a.to - a.from > b.to - b.from;
                         });
        return windows;
    }

    // The query lies along the rows, so that it is the sequence that is cut into k-mers.
    LongPairAligner& aligner_for(CandidateWindow& window) {
        const SequenceView window_sequence = {pair_.target.bytes + window.from,
                                              window.to - window.from};
        if (!window.aligner)
            window.aligner =
                std::make_unique<LongPairAligner>(costs_, pair_.query, window_sequence, worker_);
        return *window.aligner;
    }

    AlignmentResult best_in_windows(std::vector<CandidateWindow>& windows, int64_t max_hits,
                                    Score lower_bound, int64_t work) {
        AlignmentResult best = pruned_result();
        ScoredCell best_end = {minus_infinity, {}};
        int64_t best_from = 0;
        for (CandidateWindow& window : windows) {
            // Skip a window that is too short to reach the lower bound even with a perfect match.
            const int64_t overhang =
                std::max<int64_t>(query_length_ - (window.to - window.from), 0);
            if ((query_length_ - overhang) * losses_.max_substitution -
                    (costs_.local ? 0 : overhang * losses_.per_diagonal_step) <
                lower_bound)
                continue;
            LongPairAligner& aligner = aligner_for(window);
            aligner.progress.set_total_work(std::exchange(work, 0));
            AlignmentResult alignment = std::move(aligner.align(max_hits, lower_bound)[0]);
            aligner.progress.advance_to(1);
            const ScoredCell end = {alignment.score,
                                    {aligner.end().row, aligner.end().column + window.from}};
            window.aligner.reset();
            // Of two windows that share an end cell, the earlier holds all the paths to it.
            if (alignment.score == minus_infinity || is_better_end(costs_, best_end, end) ||
                (!is_better_end(costs_, end, best_end) && best_from < window.from))
                continue;
            if (max_hits) {
                alignment.target_from += window.from;
                alignment.target_to += window.from;
            }
            best = std::move(alignment);
            best_end = end;
            best_from = window.from;
            lower_bound = best.score;
        }
        worker_.control.work_done += work;
        return best;
    }

    const Costs& costs_;
    const SequencePair& pair_;
    const int64_t query_length_, circle_length_;
    Worker& worker_;
    int kmer_length_;
    MinimumLosses losses_;
    int64_t median_diagonal_ = 0, absent_count_ = 0;
    // The distance from the median diagonal of each k-mer that occurs once.
    std::vector<int64_t> distances_;
};

}  // namespace

std::optional<AlignmentResult> align_near_diagonal(const Workload& workload,
                                                   const SequencePair& pair, int64_t circle_length,
                                                   Score lower_bound, int64_t work,
                                                   Worker& worker) {
    const Costs& costs = workload.scheme.costs(/*transposed=*/false);
    // In these costs the query is `down` (along the matrix's rows), and the target is `across`.
    const auto [down_start, down_end, across_start, across_end] = costs.free_ends;
    const bool target_ends_are_free =
        costs.local || (across_start && across_end && !down_start && !down_end);
    const int64_t min_query_length = worker.shortcuts == Shortcuts::always ? 8 : 4000;
    // The proof needs one gap opening penalty for all positions, which is not negative. Windows
    // save time only if the target is longer than the query: by over 2%, unless it is circular.
    if (worker.shortcuts == Shortcuts::never || workload.needs_single_pair_route() ||
        costs.opening < 0 || costs.gap_profile.size || !target_ends_are_free ||
        pair.query.size < min_query_length ||
        pair.target.size <= pair.query.size + (circle_length ? 0 : pair.query.size / 50))
        return std::nullopt;
    return NearDiagonalAligner(costs, pair, circle_length, worker)
        .align(workload.hits, lower_bound, work);
}

}  // namespace nwsw
