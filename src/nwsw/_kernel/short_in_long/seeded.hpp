// Aligns short nucleotide sequences within long ones, such as reads within a genome, by seeds,
// which are exact k-mer matches. The result is exact: only windows (regions) of the long sequence
// are aligned, but they are proved to contain every optimal alignment (window_finder.hpp).
#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "batch/plan.hpp"
#include "short_in_long/window_finder.hpp"
#include "traceback.hpp"
#include "worker.hpp"

namespace nwsw {

class SeededAligner {
  public:
    // Chooses the long sequences that are worth a k-mer index, within `memory` bytes in all.
    SeededAligner(const Workload& workload, int64_t memory);

    bool accepts(size_t pair) const {
        return !long_sequence_of_pair_.empty() && long_sequence_of_pair_[pair];
    }

    // Aligns pairs that compete, meaning that only the best of them are reported
    // (batch/top_k_pruning.hpp). The result is nullopt for a pair that needs its full DP matrix,
    // and has a score of minus infinity for a pair that is proved to score too low. Several threads
    // may call this at once, but each pair may be passed only once.
    std::vector<std::optional<AlignmentResult>> align(const std::vector<uint32_t>& pairs,
                                                      Worker& worker);

  private:
    struct LongSequence {
        // The summed length of the short sequences that are paired with this one.
        int64_t total_short_length = 0;
        std::atomic<int64_t> unfinished_pairs{0};
        std::once_flag index_built;
        // Built for the first pair that needs it, and freed after the last.
        std::optional<KmerIndex> index;
    };

    const Workload& workload_;
    // The key says whether the long sequence is the target, and gives its index.
    std::map<std::pair<bool, uint32_t>, LongSequence> long_sequences_;
    // The long sequence of each pair, or null if the pair is not accepted.
    std::vector<LongSequence*> long_sequence_of_pair_;
};

}  // namespace nwsw
