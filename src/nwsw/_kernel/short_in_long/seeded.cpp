// Aligns short sequences (`across`) within indexed long ones (`down`) by k-mer seeds, in two steps.
// A heuristic step aligns each pair around its largest cluster of seeds, which gives lower bounds
// on the scores that matter. An exact step then aligns every window that could reach the pair's
// bound, or prunes the pair if there is none.
//
// A seed is an exact k-mer match, and a window is a region of the long sequence. A "pruned" pair is
// proved to score too low to be reported. "Shortcuts" are the optional fast algorithms, which tests
// can force (`always`) or turn off (`never`).
#include "short_in_long/seeded.hpp"

#include "short_in_long/bounded_edits.hpp"
#include "short_in_long/edit_distance.hpp"

namespace nwsw {
namespace {

bool should_use_seeds(const OrientedPair& oriented, bool force_shortcuts) {
    // SIMD lanes fill a small DP matrix faster than its k-mers can be looked up. A very short
    // sequence has few k-mers, so seeding it is faster only against a much longer one.
    const int64_t size = oriented.across.size, cells = oriented.down.size * size;
    const bool is_faster =
        oriented.down.size >= 4 * size && cells >= (size >= 30 ? 1 << 17 : 1 << 19) && size >= 14;
    return oriented.supports_windows() && (is_faster || force_shortcuts);
}

// The search for one pair's best alignment, across the heuristic and exact steps.
class SeededPair {
  public:
    SeededPair(const OrientedPair& oriented, const KmerIndex& index, bool needs_traceback)
        : oriented_(oriented),
          finder_(oriented.costs, index, oriented.down.size, oriented.across),
          kmer_length_(index.kmer_length()),
          needs_traceback_(needs_traceback) {}

    // Finds the largest cluster of seeds, and returns its number of seeds. The seeds are
    // `kmer_length_offset` bases longer than the index's k-mers.
    int64_t find_seed_cluster(int kmer_length_offset) {
        cluster_ = finder_.best_seed_cluster(std::max(kmer_length_ + kmer_length_offset, 2));
        return cluster_.seed_count;
    }

    // Aligns the window of the cluster if it has at least `min_seeds` seeds. Returns the best score
    // so far, which is a lower bound on the pair's optimal score.
    Score align_at_cluster(int64_t min_seeds, Worker& worker) {
        if (cluster_.seed_count >= min_seeds && !(best_ && best_->window.holds(cluster_.window)))
            keep_if_better(align_in_window(cluster_.window, oriented_, needs_traceback_, worker));
        return best_ ? best_->end.score : minus_infinity;
    }

    // Returns the optimal alignment, a pruned result if that is below `lower_bound`, or nullopt if
    // the seeds prove nothing.
    std::optional<AlignmentResult> align_exactly(Score lower_bound, Worker& worker) {
        const auto windows = finder_.windows_reaching(lower_bound);
        if (!windows) return std::nullopt;
        if (windows->empty()) return pruned_result();
        // If the window that was already aligned contains all these windows, its alignment is
        // optimal. Otherwise that alignment is discarded, because that window may have cut off a
        // tied alignment.
        if (!best_ || !best_->window.holds({windows->front().from, windows->back().to})) {
            best_.reset();
            for (const SearchWindow window : *windows)
                keep_if_better(align_in_window(window, oriented_, needs_traceback_, worker));
        }
        return best_->end.score >= lower_bound ? std::move(best_->result) : pruned_result();
    }

  private:
    void keep_if_better(WindowAlignment alignment) {
        if (!best_ || is_better_end(oriented_.costs, alignment.end, best_->end))
            best_ = std::move(alignment);
    }

    const OrientedPair oriented_;
    const WindowFinder finder_;
    const int kmer_length_;
    const bool needs_traceback_;
    WindowFinder::SeedCluster cluster_;
    std::optional<WindowAlignment> best_;
};

}  // namespace

SeededAligner::SeededAligner(const Workload& workload, int64_t memory) : workload_(workload) {
    const bool force_shortcuts = workload.shortcuts == Shortcuts::always;
    if (!workload.scheme.nucleotides || workload.needs_single_pair_route() ||
        workload.shortcuts == Shortcuts::never)
        return;
    for (size_t position = 0; position < workload.pairs.size(); ++position) {
        const OrientedPair oriented(workload.scheme, workload.pairs[position]);
        if (!should_use_seeds(oriented, force_shortcuts)) continue;
        // Tests force every shortcut, and the bounded edit search must then get its pairs too.
        if (force_shortcuts && BoundedEditSearch(workload).accepts(uint32_t(position))) continue;
        long_sequence_of_pair_.resize(workload.pairs.size());
        long_sequence_of_pair_[position] = &long_sequences_[oriented.long_sequence_key];
        long_sequence_of_pair_[position]->total_short_length += oriented.across.size;
    }
    // Building an index takes as long as aligning a few hundred bases to the long sequence, or ten
    // times as many by bit-parallel edit distance.
    for (size_t position = 0; position < long_sequence_of_pair_.size(); ++position) {
        LongSequence*& entry = long_sequence_of_pair_[position];
        if (!entry) continue;
        const OrientedPair oriented(workload.scheme, workload.pairs[position]);
        // Only the first pair of a long sequence is charged for the index's memory.
        const int64_t bytes =
            entry->unfinished_pairs ? 0 : KmerIndex::bytes_for(oriented.down.size);
        const int64_t min_total_short_length =
            supports_edit_scan(workload.scheme, oriented) ? 10'000 : 1000;
        if (!force_shortcuts &&
            (entry->total_short_length < min_total_short_length || bytes > memory)) {
            entry = nullptr;
            continue;
        }
        memory -= bytes;
        ++entry->unfinished_pairs;
    }
}

std::vector<std::optional<AlignmentResult>> SeededAligner::align(const std::vector<uint32_t>& pairs,
                                                                 Worker& worker) {
    std::vector<std::optional<SeededPair>> seeded_pairs(pairs.size());
    for (size_t position = 0; position < pairs.size(); ++position) {
        if (!accepts(pairs[position])) continue;
        const OrientedPair oriented(workload_.scheme, workload_.pairs[pairs[position]]);
        LongSequence& entry = *long_sequence_of_pair_[pairs[position]];
        std::call_once(entry.index_built,
                       [&] { entry.index.emplace(oriented.costs, oriented.down); });
        seeded_pairs[position].emplace(oriented, *entry.index, workload_.hits > 0);
    }

    std::vector<std::optional<AlignmentResult>> results(pairs.size());
    std::vector<Score> known_scores(pairs.size(), minus_infinity);
    const TopKPruning& pruning = workload_.pruning;
    // The second pass uses shorter k-mers, which find the reads with the most errors.
    for (const int kmer_length_offset : {2, -1}) {
        int64_t max_seeds = 1;
        for (auto& seeded_pair : seeded_pairs)
            if (seeded_pair)
                max_seeds = std::max(max_seeds, seeded_pair->find_seed_cluster(kmer_length_offset));
        // If only the best pair is kept, a pair with few seeds will probably be pruned by the pair
        // with the most seeds. So only clusters with over half of that many seeds are aligned.
        const int64_t min_seeds = pruning.top_k > 1 ? 1 : max_seeds / 2 + 1;
        for (size_t position = 0; position < pairs.size(); ++position)
            if (seeded_pairs[position])
                known_scores[position] =
                    seeded_pairs[position]->align_at_cluster(min_seeds, worker);
        const std::vector<Score> lower_bounds = pruning.lower_bounds(pairs[0], known_scores);
        for (size_t position = 0; position < pairs.size(); ++position) {
            if (!seeded_pairs[position]) continue;
            results[position] =
                seeded_pairs[position]->align_exactly(lower_bounds[position], worker);
            if (results[position]) seeded_pairs[position].reset();
        }
    }
    for (const uint32_t pair : pairs)
        if (accepts(pair) && !--long_sequence_of_pair_[pair]->unfinished_pairs)
            long_sequence_of_pair_[pair]->index.reset();
    return results;
}

}  // namespace nwsw
