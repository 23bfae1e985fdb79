#include "long_pair/diagonal.hpp"

#include <algorithm>
#include <utility>

#include "long_pair/long_pair.hpp"

namespace nwsw {
namespace {

// The best pair's score, and the least that it costs to spoil a word and to step off a diagonal.
struct Losses {
    Score pair, word, step;
};

Losses losses_of(const Costs& costs, Text query, const std::vector<uint8_t>& across, int length) {
    Score pair = 0, unequal = minus_infinity, gap = -minus_infinity;
    for (const int a : codes_in(costs, query)) {
        for (const int b : across) {
            pair = std::max(pair, costs.pair[a * costs.letters + b]);
            if (a != b) unequal = std::max(unequal, costs.pair[a * costs.letters + b]);
            gap = std::min({gap, costs.down_gap[a], costs.across_gap[b]});
        }
    }
    // A deletion spoils one word. An insertion may spoil two by a letter each, and more by all
    // theirs.
    const Score whole_word = length * (costs.local ? pair : pair + gap);
    return {
        pair,
        std::min({pair - unequal, costs.opening + gap, costs.opening / 2 + pair + gap, whole_word}),
        gap};
}

class Diagonal {
  public:
    Diagonal(const Costs& costs, const Pair& pair, int64_t period, Worker& worker)
        : costs_(costs), pair_(pair), size_(pair.query.size), period_(period), worker_(worker) {
        constexpr int64_t longest_word = 32;
        const Text lap = {pair.target.bytes,
                          std::min(pair.target.size, period ? period + longest_word : INT64_MAX)};
        const std::vector<uint8_t> letters = codes_in(costs, lap);
        length_ = std::max(SharedWords::length_for(lap.size, letters.size()) - 3 * is_eager(), 1);
        losses_ = losses_of(costs, pair.query, letters, length_);
        if (losses_.word > 0 && losses_.step > 0 &&
            size_ / length_ * SharedWords::bytes_per_word <= worker.memory / 2)
            find_middle(SharedWords(costs, pair.query, lap, length_, letters.size()));
    }

    std::optional<Result> align(int64_t hits, Score floor, int64_t work) {
        if (away_.empty() && !absent_) return std::nullopt;
        int64_t margin = is_eager() ? 2 : 64 + size_ / 200;
        std::vector<Window> windows = windows_within(margin);
        const auto near = std::count_if(away_.begin(), away_.end(),
                                        [&](int64_t away) { return away <= size_ / 16; });
        if (!windows.empty() && 16 * near * length_ > size_)
            floor = std::max(floor, aligner_for(windows[0]).follow_words());
        if (floor == minus_infinity) return std::nullopt;

        // Each end that is left out may spoil one word for next to nothing.
        const Score spare = size_ * losses_.pair - floor;
        const int64_t spoiled = spare / losses_.word + 2 * costs_.local - absent_;
        if (spare < 0 || spoiled < 0) windows.clear();
        if (spare >= 0 && spoiled >= 0) {
            if (spoiled >= int64_t(away_.size())) return std::nullopt;
            std::nth_element(away_.begin(), away_.begin() + spoiled, away_.end());
            const int64_t needed = away_[size_t(spoiled)] + spare / losses_.step;
            if (needed > size_ / 2) return std::nullopt;
            if (needed > margin) windows = windows_within(needed);
        }
        return best_in(windows, hits, floor, work);
    }

  private:
    struct Window {
        int64_t from, to;
        std::unique_ptr<LongPair> aligner = {};
    };

    bool is_eager() const { return worker_.shortcuts == Shortcuts::always; }

    void find_middle(const SharedWords& words) {
        for (size_t word = 0; word < words.words.size(); ++word) {
            const SharedWords::Word& found = words.words[word];
            absent_ += found.nearest == SharedWords::nowhere;
            if (found.nearest == SharedWords::nowhere ||
                found.second_nearest != SharedWords::nowhere)
                continue;
            const int64_t diagonal = found.column - int64_t(word) * length_;
            away_.push_back(period_ ? (diagonal % period_ + period_) % period_ : diagonal);
        }
        if (away_.empty()) return;
        const auto median = away_.begin() + std::ptrdiff_t(away_.size() / 2);
        std::nth_element(away_.begin(), median, away_.end());
        middle_ = *median;
        for (int64_t& away : away_) {
            away = std::abs(away - middle_);
            if (period_) away = std::min(away, period_ - away);
        }
    }

    // The widest first.
    std::vector<Window> windows_within(int64_t margin) const {
        std::vector<Window> windows;
        int64_t start =
            period_ ? middle_ - (middle_ + size_ + margin) / period_ * period_ : middle_;
        do {
            const int64_t from = std::max<int64_t>(start - margin, 0),
                          to = std::min(start + size_ + margin, pair_.target.size);
            if (from < to) windows.push_back({from, to});
            start += period_;
        } while (period_ && start - margin < pair_.target.size);
        std::stable_sort(windows.begin(), windows.end(), [](const Window& a, const Window& b) {
            return a.to - a.from > b.to - b.from;
        });
        return windows;
    }

    // The query runs down, so that the words which guide the sweep are its own.
    LongPair& aligner_for(Window& window) {
        const Text letters = {pair_.target.bytes + window.from, window.to - window.from};
        if (!window.aligner)
            window.aligner = std::make_unique<LongPair>(costs_, pair_.query, letters, worker_);
        return *window.aligner;
    }

    Result best_in(std::vector<Window>& windows, int64_t hits, Score floor, int64_t work) {
        Result best = lost();
        End best_end = {minus_infinity, {}};
        int64_t best_from = 0;
        for (Window& window : windows) {
            const int64_t unpaired = std::max<int64_t>(size_ - (window.to - window.from), 0);
            if ((size_ - unpaired) * losses_.pair - (costs_.local ? 0 : unpaired * losses_.step) <
                floor)
                continue;
            LongPair& aligner = aligner_for(window);
            aligner.meter.stand_for(std::exchange(work, 0));
            Result found = std::move(aligner.align(hits, floor)[0]);
            aligner.meter.reach(1);
            const End end = {found.score, {aligner.end().row, aligner.end().column + window.from}};
            window.aligner.reset();
            // Of two windows that share an end, the first holds all the paths to it.
            if (found.score == minus_infinity || ends_better(costs_, best_end, end) ||
                (!ends_better(costs_, end, best_end) && best_from < window.from))
                continue;
            if (hits) {
                found.target_from += window.from;
                found.target_to += window.from;
            }
            best = std::move(found);
            best_end = end;
            best_from = window.from;
            floor = best.score;
        }
        worker_.control.work_done += work;
        return best;
    }

    const Costs& costs_;
    const Pair& pair_;
    const int64_t size_, period_;
    Worker& worker_;
    int length_;
    Losses losses_;
    int64_t middle_ = 0, absent_ = 0;
    std::vector<int64_t> away_;  // of each word that occurs once, from the middle diagonal
};

}  // namespace

std::optional<Result> align_near_diagonal(const Workload& workload, const Pair& pair,
                                          int64_t period, Score floor, int64_t work,
                                          Worker& worker) {
    const Costs& costs = workload.scheme.costs(false);
    const auto [down_start, down_end, across_start, across_end] = costs.free;
    const bool lies_within =
        costs.local || (across_start && across_end && !down_start && !down_end);
    const int64_t shortest = worker.shortcuts == Shortcuts::always ? 8 : 4000;
    if (worker.shortcuts == Shortcuts::never || workload.is_one_by_one() || costs.opening < 0 ||
        costs.profile.size || !lies_within || pair.query.size < shortest ||
        pair.target.size <= pair.query.size + (period ? 0 : pair.query.size / 50))
        return std::nullopt;
    return Diagonal(costs, pair, period, worker).align(workload.hits, floor, work);
}

}  // namespace nwsw
