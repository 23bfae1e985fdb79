// Indexes the k-mers of all the queries together, and looks up a sample of each target's k-mers.
// Each target is thus read once, however many queries it has.
//
// The strands or reading frames of one query and target are pairs of their own, called candidates.
#include "batch/likely_best.hpp"

#include <algorithm>
#include <optional>

#include "batch/kmer_set.hpp"
#include "batch/prefix_bound.hpp"

namespace nwsw {
namespace {

// One in this many k-mers of a target is looked up.
constexpr int64_t sampling_step = 8;

// Unrelated sequences often share one sampled k-mer.
constexpr uint32_t min_shared_kmers = 2;

// This keeps the index within about 10 MB. Beyond it, only the start of each query is indexed.
constexpr int64_t max_indexed_kmers = 1 << 18;

// The pairs from `first` to before `end`, which are those of one query.
struct PairRange {
    size_t first, end;
};

// Counts the sampled k-mers of a target that occur in a query.
class SharedKmerCounter {
  public:
    // `queries` is indexed by `query_index`, and is empty for a query that is not needed.
    SharedKmerCounter(const std::vector<SequenceView>& queries, int kmer_length, int64_t step)
        : step_(step), tally_(queries.size()) {
        const int64_t query_count = std::count_if(queries.begin(), queries.end(),
                                                  [](SequenceView query) { return query.size; });
        const auto kmers_in = [&](SequenceView query) {
            return std::clamp<int64_t>(query.size - kmer_length + 1, 0,
                                       max_indexed_kmers / std::max<int64_t>(query_count, 1));
        };
        int64_t total = 0;
        for (const SequenceView query : queries) total += kmers_in(query);
        index_.emplace(kmer_length, size_t(total));
        for (uint32_t query = 0; query < queries.size(); ++query)
            for (int64_t start = 0, kmers = kmers_in(queries[query]); start < kmers; ++start)
                index_->add(queries[query].bytes + start, query);
    }

    // Returns 0 for a count below `min_shared_kmers`.
    uint32_t count(const SequencePair& pair) {
        if (pair.target_index >= spans_.size()) spans_.resize(2 * size_t(pair.target_index) + 1);
        Span& span = spans_[pair.target_index];
        if (span.first < 0) span = scan(pair.target);
        const auto last = counts_.begin() + span.end;
        const auto found = std::partition_point(counts_.begin() + span.first, last, [&](Count c) {
            return c.query < pair.query_index;
        });
        return found != last && found->query == pair.query_index ? found->kmers : 0;
    }

  private:
    struct Count {
        uint32_t query, kmers;
    };
    // The part of `counts_` that belongs to one target. `first` is negative until it is scanned.
    struct Span {
        int32_t first = -1, end = -1;
    };

    Span scan(SequenceView target) {
        index_->for_each_match(target, step_, [&](int64_t, uint32_t query) {
            if (!tally_[query]++) tallied_queries_.push_back(query);
        });
        std::sort(tallied_queries_.begin(), tallied_queries_.end());
        const auto first = int32_t(counts_.size());
        for (const uint32_t query : tallied_queries_) {
            if (tally_[query] >= min_shared_kmers) counts_.push_back({query, tally_[query]});
            tally_[query] = 0;
        }
        tallied_queries_.clear();
        return {first, int32_t(counts_.size())};
    }

    const int64_t step_;
    std::optional<KmerSet> index_;
    std::vector<Count> counts_;  // by target, and then in order of the queries
    std::vector<Span> spans_;    // indexed by `target_index`
    // The counts of the target that is being scanned, and the queries whose count is not 0.
    std::vector<uint32_t> tally_, tallied_queries_;
};

// Returns the queries that have so many targets that a lower bound is worth aligning some singly.
std::vector<PairRange> queries_with_many_targets(const Workload& workload) {
    const TopKPruning& pruning = workload.pruning;
    const size_t count = workload.pairs.size();
    std::vector<PairRange> ranges;
    for (size_t first = 0, end = 0; pruning.top_k && first < count; first = end) {
        end = pruning.competitors_end(first, count, /*max_pairs=*/count);
        const size_t targets = (end - first) / pruning.candidates;
        if (targets / size_t(pruning.top_k) >= min_targets_for_prefix_bound(workload))
            ranges.push_back({first, end});
    }
    return ranges;
}

}  // namespace

std::vector<uint32_t> likely_best_pairs(const Workload& workload,
                                        const std::vector<uint32_t>& pairs) {
    const std::vector<PairRange> ranges = queries_with_many_targets(workload);
    if (ranges.empty()) return {};
    std::vector<uint8_t> is_listed(workload.pairs.size());
    for (const uint32_t pair : pairs) is_listed[pair] = true;
    std::vector<SequenceView> queries;
    for (const auto [first, end] : ranges) {
        for (size_t pair = first; pair < end; ++pair) {
            const SequencePair& sequences = workload.pairs[pair];
            if (sequences.query_index >= queries.size()) queries.resize(sequences.query_index + 1);
            if (is_listed[pair]) queries[sequences.query_index] = sequences.query;
        }
    }
    // Tests force this step on short sequences, which need shorter k-mers and all of them.
    const bool is_forced = workload.shortcuts == Shortcuts::always;
    SharedKmerCounter counter(
        queries, is_forced ? KmerSet::min_length : KmerSet::length_for(workload.scheme.nucleotides),
        is_forced ? 1 : sampling_step);

    const auto top_k = size_t(workload.pruning.top_k), candidates = workload.pruning.candidates;
    std::vector<uint32_t> likely_best;
    using CountAndPair = std::pair<uint32_t, uint32_t>;
    for (const auto [first, end] : ranges) {
        std::vector<CountAndPair> related;  // the best candidate of each target that shares k-mers
        for (size_t start = first; start < end; start += candidates) {
            CountAndPair best = {0, 0};
            for (size_t pair = start; pair < start + candidates; ++pair)
                if (is_listed[pair])
                    best = std::max(best, {counter.count(workload.pairs[pair]), uint32_t(pair)});
            if (best.first) related.push_back(best);
        }
        if (related.size() < top_k) continue;
        std::partial_sort(related.begin(), related.begin() + std::ptrdiff_t(top_k), related.end(),
                          std::greater());
        for (size_t rank = 0; rank < top_k; ++rank) likely_best.push_back(related[rank].second);
    }
    return likely_best;
}

}  // namespace nwsw
