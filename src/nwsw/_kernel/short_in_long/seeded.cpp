#include "short_in_long/seeded.hpp"

#include "short_in_long/bounded_edits.hpp"
#include "short_in_long/edit_distance.hpp"

namespace nwsw {
namespace {

bool suit_seeds(const OrientedPair& oriented, bool force_shortcuts) {
    // Lanes sweep a smaller table faster than its words can be looked up, and a shorter sequence
    // has too few words, unless they serve for a whole genome.
    const int64_t size = oriented.across.size, cells = oriented.down.size * size;
    const bool pays =
        oriented.down.size >= 4 * size && cells >= (size >= 30 ? 1 << 17 : 1 << 19) && size >= 14;
    return oriented.supports_windows() && (pays || force_shortcuts);
}

class Contender {
  public:
    Contender(const OrientedPair& oriented, const KmerIndex& index, bool trace)
        : oriented_(oriented),
          finder_(oriented.costs, index, oriented.down.size, oriented.across),
          kmer_length_(index.kmer_length()),
          trace_(trace) {}

    int64_t look(int extra_letters) {
        guess_ = finder_.best_seed_cluster(std::max(kmer_length_ + extra_letters, 2));
        return guess_.seed_count;
    }

    // Returns a score that the pair reaches.
    Score try_guess(int64_t fewest_votes, Worker& worker) {
        if (guess_.seed_count >= fewest_votes && !(best_ && best_->window.holds(guess_.window)))
            keep(align_in_window(guess_.window, oriented_, trace_, worker));
        return best_ ? best_->end.score : minus_infinity;
    }

    std::optional<AlignmentResult> settle(Score lower_bound, Worker& worker) {
        const auto windows = finder_.windows_reaching(lower_bound);
        if (!windows) return std::nullopt;
        if (windows->empty()) return pruned_result();
        // A guess that holds all the windows is the answer. Any other may have cut a tie short.
        if (!best_ || !best_->window.holds({windows->front().from, windows->back().to})) {
            best_.reset();
            for (const SearchWindow window : *windows)
                keep(align_in_window(window, oriented_, trace_, worker));
        }
        return best_->end.score >= lower_bound ? std::move(best_->result) : pruned_result();
    }

  private:
    void keep(WindowAlignment placed) {
        if (!best_ || is_better_end(oriented_.costs, placed.end, best_->end))
            best_ = std::move(placed);
    }

    const OrientedPair oriented_;
    const WindowFinder finder_;
    const int kmer_length_;
    const bool trace_;
    WindowFinder::SeedCluster guess_;
    std::optional<WindowAlignment> best_;
};

}  // namespace

SeededAligner::SeededAligner(const Workload& workload, int64_t memory) : workload_(workload) {
    const bool force_shortcuts = workload.shortcuts == Shortcuts::always;
    if (!workload.scheme.nucleotides || workload.needs_single_pair_route() ||
        workload.shortcuts == Shortcuts::never)
        return;
    for (size_t at = 0; at < workload.pairs.size(); ++at) {
        const OrientedPair oriented(workload.scheme, workload.pairs[at]);
        if (!suit_seeds(oriented, force_shortcuts)) continue;
        // When both routes are forced, the other must get its turn.
        if (force_shortcuts && BoundedEditSearch(workload).accepts(uint32_t(at))) continue;
        long_of_.resize(workload.pairs.size());
        long_of_[at] = &longs_[oriented.long_sequence_key];
        long_of_[at]->short_letters += oriented.across.size;
    }
    // Indexing takes as long as sweeping a few hundred letters, or ten times as many by their bits.
    for (size_t at = 0; at < long_of_.size(); ++at) {
        Long*& entry = long_of_[at];
        if (!entry) continue;
        const OrientedPair oriented(workload.scheme, workload.pairs[at]);
        const int64_t bytes = entry->users ? 0 : KmerIndex::bytes_for(oriented.down.size);
        const int64_t worthwhile_letters =
            supports_edit_scan(workload.scheme, oriented) ? 10'000 : 1000;
        if (!force_shortcuts && (entry->short_letters < worthwhile_letters || bytes > memory)) {
            entry = nullptr;
            continue;
        }
        memory -= bytes;
        ++entry->users;
    }
}

std::vector<std::optional<AlignmentResult>> SeededAligner::align(const std::vector<uint32_t>& pairs,
                                                                 Worker& worker) {
    std::vector<std::optional<Contender>> contenders(pairs.size());
    for (size_t at = 0; at < pairs.size(); ++at) {
        if (!accepts(pairs[at])) continue;
        const OrientedPair oriented(workload_.scheme, workload_.pairs[pairs[at]]);
        Long& entry = *long_of_[pairs[at]];
        std::call_once(entry.built, [&] { entry.index.emplace(oriented.costs, oriented.down); });
        contenders[at].emplace(oriented, *entry.index, workload_.hits > 0);
    }

    std::vector<std::optional<AlignmentResult>> results(pairs.size());
    std::vector<Score> reached(pairs.size(), minus_infinity);
    const TopKPruning& pruning = workload_.pruning;
    for (const int extra_letters : {2, -1}) {  // Shorter words find the worst reads.
        int64_t most_votes = 1;
        for (auto& contender : contenders)
            if (contender) most_votes = std::max(most_votes, contender->look(extra_letters));
        // Where one alone is kept, a pair with few votes is likelier to be ruled out by it.
        const int64_t fewest_votes = pruning.top_k > 1 ? 1 : most_votes / 2 + 1;
        for (size_t at = 0; at < pairs.size(); ++at)
            if (contenders[at]) reached[at] = contenders[at]->try_guess(fewest_votes, worker);
        const std::vector<Score> lower_bounds = pruning.lower_bounds(pairs[0], reached);
        for (size_t at = 0; at < pairs.size(); ++at)
            if (contenders[at] && (results[at] = contenders[at]->settle(lower_bounds[at], worker)))
                contenders[at].reset();
    }
    for (const uint32_t pair : pairs)
        if (accepts(pair) && !--long_of_[pair]->users) long_of_[pair]->index.reset();
    return results;
}

}  // namespace nwsw
