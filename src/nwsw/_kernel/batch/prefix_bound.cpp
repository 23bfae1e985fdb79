// Chooses where to cut a query and its targets, and scores the prefixes in SIMD lanes.
// prefix_bound.hpp has the proof.
//
// The cuts follow from a threshold: they are the earliest at which prefixes that score below the
// threshold rule their pair out. The first threshold is just above what unrelated prefixes score by
// chance. The targets that reach it are tried again with prefixes that are twice as long.
#include "batch/prefix_bound.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "batch/lanes.hpp"
#include "long_pair/long_pair.hpp"
#include "short_in_long/pieces.hpp"

namespace nwsw {
namespace {

constexpr size_t min_targets = 64;

// A query's targets are split over several tasks only to keep the threads busy, because a larger
// task has more targets of similar length to fill the lanes with.
constexpr size_t min_split_task_size = 512, tasks_per_thread = 4;

// Unrelated prefixes rarely score as much as this many matches, plus this fraction of what the
// query's prefix could score.
constexpr int chance_matches_in_protein = 8, chance_matches_in_dna = 16;
constexpr double chance_fraction = 1.0 / 16;

// Limits on the time that is lost if the prefixes rule nothing out. All are fractions of the cells
// in the targets' whole matrices: the most in all the prefixes, the most in one group of lanes, and
// the most by which the cells computed may exceed the cells saved.
constexpr double max_prefix_cells = 3.0 / 4, max_group_cells = 1.0 / 8, max_wasted_cells = 1.0 / 16;

// A score that overflows 8 bits is likely to have reached a lower threshold than this.
constexpr Score min_threshold_for_16_bits = 192;

// The most that parts of a query can score, from the highest substitution score of each residue.
class QueryMaxima {
  public:
    QueryMaxima(const Costs& costs, SequenceView query) : query_(query), code_(costs.code) {
        for (int code = 0; code < costs.alphabet_size; ++code) {
            const Score* const row = costs.substitution + code * costs.alphabet_size;
            maximum_of_code_.push_back(
                std::max<Score>(*std::max_element(row, row + costs.alphabet_size), 0));
        }
        residues_by_maximum_.resize(size_t(costs.max_substitution) + 1);
        for (int64_t position = 0; position < query.size; ++position) {
            ++residues_by_maximum_[size_t(maximum_at(position))];
            total_ += maximum_at(position);
        }
    }

    Score total() const { return total_; }

    // Returns the length of the shortest prefix after which the query scores at most `limit`.
    int64_t prefix_length(Score limit) const {
        int64_t length = 0;
        for (Score rest = total_; rest > limit; ++length) rest -= maximum_at(length);
        return length;
    }

    // Returns the most residues of a target that cannot score above `limit`, which is at least 0.
    int64_t max_residues_within(Score limit) const {
        int64_t residues = 0;
        for (auto maximum = Score(residues_by_maximum_.size()) - 1; maximum > 0; --maximum) {
            const int64_t count = residues_by_maximum_[size_t(maximum)];
            if (count * maximum > limit) return residues + limit / maximum;
            residues += count;
            limit -= count * maximum;
        }
        return INT64_MAX;
    }

  private:
    Score maximum_at(int64_t position) const {
        return maximum_of_code_[code_[query_.bytes[position]]];
    }

    const SequenceView query_;
    const uint8_t* const code_;
    std::vector<Score> maximum_of_code_;
    std::vector<int64_t> residues_by_maximum_;
    Score total_ = 0;
};

// Returns the score of each of the task's pairs, or nullopt where it overflowed. A score below
// `threshold` may be returned as minus infinity.
std::vector<std::optional<AlignmentResult>> local_scores(const Workload& workload, const Task& task,
                                                         Score threshold, Worker& worker) {
    // Only lanes that share a sequence support every substitution matrix.
    if (task.shape.shares_down) return align_in_lanes(workload, task, task.pairs, worker);
    std::vector<std::optional<AlignmentResult>> results;
    for (const uint32_t index : task.pairs) {
        const SequencePair& pair = workload.pairs[index];
        auto& result =
            results.emplace_back(align_in_pieces(workload, pair, threshold, /*work=*/0, worker));
        if (result) continue;
        LongPairAligner aligner(workload.scheme.costs(/*transposed=*/false), pair.query,
                                pair.target, worker);
        result = std::move(aligner.align(/*max_hits=*/0, threshold)[0]);
    }
    return results;
}

class PrefixFilter {
  public:
    PrefixFilter(const Workload& workload, const Task& task, Worker& worker)
        : workload_(workload),
          worker_(worker),
          is_forced_(workload.shortcuts == Shortcuts::always),
          query_(workload.pairs[task.pairs[0]].query),
          maxima_(workload.scheme.costs(/*transposed=*/false), query_),
          lower_bound_(task.lower_bound) {
        // A target that is too short to reach the bound needs no alignment.
        const int64_t too_short = maxima_.max_residues_within(lower_bound_ - 1);
        for (const uint32_t pair : task.pairs)
            (target_of(pair).size <= too_short ? ruled_out_ : undecided_).push_back(pair);
    }

    std::vector<uint32_t> ruled_out_pairs() && {
        if (undecided_.empty()) return std::move(ruled_out_);
        // The query's prefix must be able to score this much, plus the threshold.
        const Score allowed_loss = maxima_.total() - lower_bound_;
        int chance_matches =
            workload_.scheme.nucleotides ? chance_matches_in_dna : chance_matches_in_protein;
        if (is_forced_) chance_matches = 1;
        Score threshold = 1 + chance_matches * maxima_.total() / query_.size +
                          Score(chance_fraction * double(allowed_loss));
        while (threshold < lower_bound_ && try_threshold(threshold))
            threshold += allowed_loss + threshold;
        return std::move(ruled_out_);
    }

  private:
    SequenceView target_of(uint32_t pair) const { return workload_.pairs[pair].target; }
    double cells_of(uint32_t pair) const {
        return double(query_.size) * double(target_of(pair).size);
    }

    // Rules out the pairs whose prefixes score below `threshold`. Returns false if that is not
    // worth its time, so that longer prefixes would not be either.
    bool try_threshold(Score threshold) {
        const Score max_rest = lower_bound_ - threshold;
        const SequenceView query_prefix = {query_.bytes, maxima_.prefix_length(max_rest)};
        const int64_t left_out = maxima_.max_residues_within(max_rest);
        std::vector<SequencePair> prefixes;
        prefixes.reserve(undecided_.size());
        double whole_cells = 0, prefix_cells = 0;
        for (const uint32_t pair : undecided_) {
            const SequenceView target_prefix = {target_of(pair).bytes,
                                                target_of(pair).size - left_out};
            prefixes.push_back({query_prefix, target_prefix, 0, uint32_t(prefixes.size())});
            whole_cells += cells_of(pair);
            prefix_cells += double(query_prefix.size) * double(target_prefix.size);
        }
        const double groups = double(prefixes.size()) / worker_.build.vector_bytes;
        const double max_cells = std::min(max_prefix_cells, groups * max_group_cells) * whole_cells;
        if (prefixes.empty() || (prefix_cells > max_cells && !is_forced_)) return false;
        return score_prefixes(std::move(prefixes), threshold,
                              (is_forced_ ? 1 : max_wasted_cells) * whole_cells);
    }

    // `prefixes` has an entry for each undecided pair. Gives up and returns false once the cells
    // computed exceed the cells saved by `cells_to_spare`.
    bool score_prefixes(std::vector<SequencePair> prefixes, Score threshold,
                        double cells_to_spare) {
        const Workload workload{workload_.scheme.as_local(),
                                workload_.build,
                                std::move(prefixes),
                                /*hits=*/0,
                                workload_.memory,
                                /*pruning=*/{},
                                Shortcuts::never};
        std::vector<uint8_t> is_ruled_out(undecided_.size());
        std::vector<uint32_t> unscored(undecided_.size());
        std::iota(unscored.begin(), unscored.end(), 0);
        // The first pass scores in 8 bits, and the second retries the scores that overflowed.
        for (const bool optimistic : {true, false}) {
            for (const Task& task : plan_tasks(workload, std::exchange(unscored, {}), optimistic)) {
                if (worker_.control.stopped()) throw Stopped{};
                if (cells_to_spare < 0) break;
                const auto results = local_scores(workload, task, threshold, worker_);
                for (size_t lane = 0; lane < results.size(); ++lane) {
                    const uint32_t index = task.pairs[lane];
                    if (!results[lane] && threshold >= min_threshold_for_16_bits) {
                        unscored.push_back(index);
                        continue;
                    }
                    const SequencePair& prefix = workload.pairs[index];
                    cells_to_spare -= double(prefix.query.size) * double(prefix.target.size);
                    is_ruled_out[index] = results[lane] && results[lane]->score < threshold;
                    if (is_ruled_out[index]) cells_to_spare += cells_of(undecided_[index]);
                }
            }
        }
        const std::vector<uint32_t> tried = std::exchange(undecided_, {});
        for (size_t index = 0; index < tried.size(); ++index)
            (is_ruled_out[index] ? ruled_out_ : undecided_).push_back(tried[index]);
        return cells_to_spare >= 0;
    }

    const Workload& workload_;
    Worker& worker_;
    const bool is_forced_;  // Tests force the bound even where it saves no time.
    const SequenceView query_;
    const QueryMaxima maxima_;
    const Score lower_bound_;
    std::vector<uint32_t> ruled_out_, undecided_;
};

}  // namespace

// A job with tracebacks is left alone, because it mostly holds pairs that are known to be kept.
bool prefix_bound_applies(const Workload& workload) {
    const Costs& costs = workload.scheme.costs(/*transposed=*/false);
    // The lanes support only one gap extension penalty, and no negative opening penalty.
    return (workload.pruning.top_k || !workload.pruning.min_scores.empty()) && !workload.hits &&
           workload.scheme.supports_shuffles && costs.down_gap[0] >= 0 &&
           costs.max_substitution > 0 && workload.shortcuts != Shortcuts::never &&
           !workload.needs_single_pair_route();
}

size_t min_targets_for_prefix_bound(const Workload& workload) {
    return workload.shortcuts == Shortcuts::always ? 2 : min_targets;
}

std::vector<Task> prefix_bound_tasks(const Workload& workload, const std::vector<uint32_t>& pairs,
                                     const std::vector<Score>& lower_bounds, int threads) {
    std::vector<size_t> target_counts;  // indexed by `query_index`
    for (const uint32_t pair : pairs) {
        if (lower_bounds[pair] <= 0) continue;
        const uint32_t query = workload.pairs[pair].query_index;
        if (query >= target_counts.size()) target_counts.resize(2 * size_t(query) + 1);
        ++target_counts[query];
    }
    const size_t min_count = min_targets_for_prefix_bound(workload);
    const size_t max_task_size =
        std::max(pairs.size() / (tasks_per_thread * size_t(threads)), min_split_task_size);
    std::vector<Task> tasks;
    constexpr size_t none = SIZE_MAX;
    std::vector<size_t> open_tasks(target_counts.size(), none);
    for (const uint32_t pair : pairs) {
        const uint32_t query = workload.pairs[pair].query_index;
        if (lower_bounds[pair] <= 0 || target_counts[query] < min_count) continue;
        if (open_tasks[query] == none) {
            open_tasks[query] = tasks.size();
            tasks.push_back({Route::prefix_bound, {}});
            tasks.back().lower_bound = lower_bounds[pair];
        }
        Task& task = tasks[open_tasks[query]];
        task.pairs.push_back(pair);
        task.lower_bound = std::min(task.lower_bound, lower_bounds[pair]);
        if (task.pairs.size() < max_task_size) continue;
        // The query's last targets stay in this task if they are too few for one of their own.
        if (target_counts[query] >= task.pairs.size() + min_split_task_size) {
            target_counts[query] -= task.pairs.size();
            open_tasks[query] = none;
        }
    }
    return tasks;
}

std::vector<uint32_t> ruled_out_by_prefixes(const Workload& workload, const Task& task,
                                            Worker& worker) {
    return PrefixFilter(workload, task, worker).ruled_out_pairs();
}

}  // namespace nwsw
