#include "short_in_long/seeded.hpp"

#include "short_in_long/by_edits.hpp"
#include "short_in_long/few_edits.hpp"

namespace nwsw {
namespace {

bool suit_seeds(const Sides& sides, bool eager) {
    // Lanes sweep a smaller table faster than its words can be looked up, and a shorter sequence
    // has too few words, unless they serve for a whole genome.
    const int64_t size = sides.across.size, cells = sides.down.size * size;
    const bool pays =
        sides.down.size >= 4 * size && cells >= (size >= 30 ? 1 << 17 : 1 << 19) && size >= 14;
    return sides.suit_windows() && (pays || eager);
}

class Contender {
  public:
    Contender(const Sides& sides, const WordIndex& index, bool trace)
        : sides_(sides),
          finder_(sides.costs, index, sides.down.size, sides.across),
          depth_(index.depth()),
          trace_(trace) {}

    int64_t look(int extra_letters) {
        guess_ = finder_.guess(std::max(depth_ + extra_letters, 2));
        return guess_.votes;
    }

    // Returns a score that the pair reaches.
    Score try_guess(int64_t fewest_votes, Worker& worker) {
        if (guess_.votes >= fewest_votes && !(best_ && best_->window.holds(guess_.window)))
            keep(align_in(guess_.window, sides_, trace_, worker));
        return best_ ? best_->end.score : minus_infinity;
    }

    std::optional<Result> settle(Score floor, Worker& worker) {
        const auto windows = finder_.prove(floor);
        if (!windows) return std::nullopt;
        if (windows->empty()) return lost();
        // A guess that holds all the windows is the answer. Any other may have cut a tie short.
        if (!best_ || !best_->window.holds({windows->front().from, windows->back().to})) {
            best_.reset();
            for (const Window window : *windows) keep(align_in(window, sides_, trace_, worker));
        }
        return best_->end.score >= floor ? std::move(best_->result) : lost();
    }

  private:
    void keep(InWindow placed) {
        if (!best_ || ends_better(sides_.costs, placed.end, best_->end)) best_ = std::move(placed);
    }

    const Sides sides_;
    const WindowFinder finder_;
    const int depth_;
    const bool trace_;
    WindowFinder::Guess guess_;
    std::optional<InWindow> best_;
};

}  // namespace

Seeded::Seeded(const Workload& workload, int64_t memory) : workload_(workload) {
    const bool eager = workload.shortcuts == Shortcuts::always;
    if (!workload.scheme.nucleotides || workload.is_one_by_one() ||
        workload.shortcuts == Shortcuts::never)
        return;
    for (size_t at = 0; at < workload.pairs.size(); ++at) {
        const Sides sides(workload.scheme, workload.pairs[at]);
        if (!suit_seeds(sides, eager)) continue;
        // When both routes are forced, the other must get its turn.
        if (eager && FewEdits(workload).takes(uint32_t(at))) continue;
        long_of_.resize(workload.pairs.size());
        long_of_[at] = &longs_[sides.key];
        long_of_[at]->short_letters += sides.across.size;
    }
    // Indexing takes as long as sweeping a few hundred letters, or ten times as many by their bits.
    for (size_t at = 0; at < long_of_.size(); ++at) {
        Long*& entry = long_of_[at];
        if (!entry) continue;
        const Sides sides(workload.scheme, workload.pairs[at]);
        const int64_t bytes = entry->users ? 0 : WordIndex::bytes_for(sides.down.size);
        const int64_t worthwhile_letters = suits_edits(workload.scheme, sides) ? 10'000 : 1000;
        if (!eager && (entry->short_letters < worthwhile_letters || bytes > memory)) {
            entry = nullptr;
            continue;
        }
        memory -= bytes;
        ++entry->users;
    }
}

std::vector<std::optional<Result>> Seeded::align(const std::vector<uint32_t>& pairs,
                                                 Worker& worker) {
    std::vector<std::optional<Contender>> contenders(pairs.size());
    for (size_t at = 0; at < pairs.size(); ++at) {
        if (!takes(pairs[at])) continue;
        const Sides sides(workload_.scheme, workload_.pairs[pairs[at]]);
        Long& entry = *long_of_[pairs[at]];
        std::call_once(entry.built, [&] { entry.index.emplace(sides.costs, sides.down); });
        contenders[at].emplace(sides, *entry.index, workload_.hits > 0);
    }

    std::vector<std::optional<Result>> results(pairs.size());
    std::vector<Score> reached(pairs.size(), minus_infinity);
    const Rivalry& rivalry = workload_.rivalry;
    for (const int extra_letters : {2, -1}) {  // Shorter words find the worst reads.
        int64_t most_votes = 1;
        for (auto& contender : contenders)
            if (contender) most_votes = std::max(most_votes, contender->look(extra_letters));
        // Where one alone is kept, a pair with few votes is likelier to be ruled out by it.
        const int64_t fewest_votes = rivalry.top > 1 ? 1 : most_votes / 2 + 1;
        for (size_t at = 0; at < pairs.size(); ++at)
            if (contenders[at]) reached[at] = contenders[at]->try_guess(fewest_votes, worker);
        const std::vector<Score> floors = rivalry.floors(pairs[0], reached);
        for (size_t at = 0; at < pairs.size(); ++at)
            if (contenders[at] && (results[at] = contenders[at]->settle(floors[at], worker)))
                contenders[at].reset();
    }
    for (const uint32_t pair : pairs)
        if (takes(pair) && !--long_of_[pair]->users) long_of_[pair]->index.reset();
    return results;
}

}  // namespace nwsw
