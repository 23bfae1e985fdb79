#include "long_pair/near_diagonal.hpp"

#include <algorithm>
#include <utility>

#include "long_pair/long_pair.hpp"

namespace nwsw {
namespace {

// The best pair's score, and the least that it costs to spoil a word and to step off a diagonal.
struct Losses {
    Score pair, kmer, step;
};

Losses losses_of(const Costs& costs, SequenceView query, const std::vector<uint8_t>& across,
                 int length) {
    Score pair = 0, unequal = minus_infinity, gap = -minus_infinity;
    for (const int a : distinct_codes(costs, query)) {
        for (const int b : across) {
            pair = std::max(pair, costs.substitution[a * costs.alphabet_size + b]);
            if (a != b)
                unequal = std::max(unequal, costs.substitution[a * costs.alphabet_size + b]);
            gap = std::min({gap, costs.down_gap[a], costs.across_gap[b]});
        }
    }
    // A deletion spoils one word. An insertion may spoil two by a letter each, and more by all
    // theirs.
    const Score whole_kmer = length * (costs.local ? pair : pair + gap);
    return {
        pair,
        std::min({pair - unequal, costs.opening + gap, costs.opening / 2 + pair + gap, whole_kmer}),
        gap};
}

class Diagonal {
  public:
    Diagonal(const Costs& costs, const SequencePair& pair, int64_t circle_length, Worker& worker)
        : costs_(costs),
          pair_(pair),
          size_(pair.query.size),
          circle_length_(circle_length),
          worker_(worker) {
        constexpr int64_t max_kmer_length = 32;
        const SequenceView one_turn = {
            pair.target.bytes,
            std::min(pair.target.size,
                     circle_length ? circle_length + max_kmer_length : INT64_MAX)};
        const std::vector<uint8_t> letters = distinct_codes(costs, one_turn);
        length_ = std::max(
            SharedKmers::kmer_length_for(one_turn.size, letters.size()) - 3 * forces_shortcuts(),
            1);
        losses_ = losses_of(costs, pair.query, letters, length_);
        if (losses_.kmer > 0 && losses_.step > 0 &&
            size_ / length_ * SharedKmers::bytes_per_kmer <= worker.memory / 2)
            find_middle(SharedKmers(costs, pair.query, one_turn, length_, letters.size()));
    }

    std::optional<AlignmentResult> align(int64_t hits, Score lower_bound, int64_t work) {
        if (away_.empty() && !absent_) return std::nullopt;
        int64_t margin = forces_shortcuts() ? 2 : 64 + size_ / 200;
        std::vector<CandidateWindow> windows = windows_within(margin);
        const auto near = std::count_if(away_.begin(), away_.end(),
                                        [&](int64_t away) { return away <= size_ / 16; });
        if (!windows.empty() && 16 * near * length_ > size_)
            lower_bound = std::max(lower_bound, aligner_for(windows[0]).chain_lower_bound());
        if (lower_bound == minus_infinity) return std::nullopt;

        // Each end that is left out may spoil one word for next to nothing.
        const Score spare = size_ * losses_.pair - lower_bound;
        const int64_t spoiled = spare / losses_.kmer + 2 * costs_.local - absent_;
        if (spare < 0 || spoiled < 0) windows.clear();
        if (spare >= 0 && spoiled >= 0) {
            if (spoiled >= int64_t(away_.size())) return std::nullopt;
            std::nth_element(away_.begin(), away_.begin() + spoiled, away_.end());
            const int64_t needed = away_[size_t(spoiled)] + spare / losses_.step;
            if (needed > size_ / 2) return std::nullopt;
            if (needed > margin) windows = windows_within(needed);
        }
        return best_in(windows, hits, lower_bound, work);
    }

  private:
    struct CandidateWindow {
        int64_t from, to;
        std::unique_ptr<LongPairAligner> aligner = {};
    };

    bool forces_shortcuts() const { return worker_.shortcuts == Shortcuts::always; }

    void find_middle(const SharedKmers& kmers) {
        for (size_t kmer = 0; kmer < kmers.kmers.size(); ++kmer) {
            const SharedKmers::Occurrences& found = kmers.kmers[kmer];
            absent_ += found.nearest == SharedKmers::absent;
            if (found.nearest == SharedKmers::absent || found.second_nearest != SharedKmers::absent)
                continue;
            const int64_t diagonal = found.column - int64_t(kmer) * length_;
            away_.push_back(circle_length_
                                ? (diagonal % circle_length_ + circle_length_) % circle_length_
                                : diagonal);
        }
        if (away_.empty()) return;
        const auto median = away_.begin() + std::ptrdiff_t(away_.size() / 2);
        std::nth_element(away_.begin(), median, away_.end());
        middle_ = *median;
        for (int64_t& away : away_) {
            away = std::abs(away - middle_);
            if (circle_length_) away = std::min(away, circle_length_ - away);
        }
    }

    // The widest first.
    std::vector<CandidateWindow> windows_within(int64_t margin) const {
        std::vector<CandidateWindow> windows;
        int64_t start = circle_length_
                            ? middle_ - (middle_ + size_ + margin) / circle_length_ * circle_length_
                            : middle_;
        do {
            const int64_t from = std::max<int64_t>(start - margin, 0),
                          to = std::min(start + size_ + margin, pair_.target.size);
            if (from < to) windows.push_back({from, to});
            start += circle_length_;
        } while (circle_length_ && start - margin < pair_.target.size);
        std::stable_sort(windows.begin(), windows.end(),
                         [](const CandidateWindow& a, const CandidateWindow& b) {
                             return a.to - a.from > b.to - b.from;
                         });
        return windows;
    }

    // The query runs down, so that the words which guide the sweep are its own.
    LongPairAligner& aligner_for(CandidateWindow& window) {
        const SequenceView letters = {pair_.target.bytes + window.from, window.to - window.from};
        if (!window.aligner)
            window.aligner =
                std::make_unique<LongPairAligner>(costs_, pair_.query, letters, worker_);
        return *window.aligner;
    }

    AlignmentResult best_in(std::vector<CandidateWindow>& windows, int64_t hits, Score lower_bound,
                            int64_t work) {
        AlignmentResult best = pruned_result();
        ScoredCell best_end = {minus_infinity, {}};
        int64_t best_from = 0;
        for (CandidateWindow& window : windows) {
            const int64_t unpaired = std::max<int64_t>(size_ - (window.to - window.from), 0);
            if ((size_ - unpaired) * losses_.pair - (costs_.local ? 0 : unpaired * losses_.step) <
                lower_bound)
                continue;
            LongPairAligner& aligner = aligner_for(window);
            aligner.progress.set_total_work(std::exchange(work, 0));
            AlignmentResult found = std::move(aligner.align(hits, lower_bound)[0]);
            aligner.progress.advance_to(1);
            const ScoredCell end = {found.score,
                                    {aligner.end().row, aligner.end().column + window.from}};
            window.aligner.reset();
            // Of two windows that share an end, the first holds all the paths to it.
            if (found.score == minus_infinity || is_better_end(costs_, best_end, end) ||
                (!is_better_end(costs_, end, best_end) && best_from < window.from))
                continue;
            if (hits) {
                found.target_from += window.from;
                found.target_to += window.from;
            }
            best = std::move(found);
            best_end = end;
            best_from = window.from;
            lower_bound = best.score;
        }
        worker_.control.work_done += work;
        return best;
    }

    const Costs& costs_;
    const SequencePair& pair_;
    const int64_t size_, circle_length_;
    Worker& worker_;
    int length_;
    Losses losses_;
    int64_t middle_ = 0, absent_ = 0;
    std::vector<int64_t> away_;  // of each word that occurs once, from the middle diagonal
};

}  // namespace

std::optional<AlignmentResult> align_near_diagonal(const Workload& workload,
                                                   const SequencePair& pair, int64_t circle_length,
                                                   Score lower_bound, int64_t work,
                                                   Worker& worker) {
    const Costs& costs = workload.scheme.costs(false);
    const auto [down_start, down_end, across_start, across_end] = costs.free_ends;
    const bool lies_within =
        costs.local || (across_start && across_end && !down_start && !down_end);
    const int64_t shortest = worker.shortcuts == Shortcuts::always ? 8 : 4000;
    if (worker.shortcuts == Shortcuts::never || workload.needs_single_pair_route() ||
        costs.opening < 0 || costs.gap_profile.size || !lies_within || pair.query.size < shortest ||
        pair.target.size <= pair.query.size + (circle_length ? 0 : pair.query.size / 50))
        return std::nullopt;
    return Diagonal(costs, pair, circle_length, worker).align(workload.hits, lower_bound, work);
}

}  // namespace nwsw
