// Finds the k-mers that two sequences share, and chains them into exact matches.
//
// The non-overlapping k-mers of `down` (the sequence along the rows of the dynamic programming
// matrix) go into a hash table. One scan of `across` (along the columns) then looks up the k-mer at
// every position.
#include "long_pair/shared_kmers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nwsw {
namespace {

// More than 16 distinct letters cannot be nucleotides with ambiguity codes.
int bits_per_letter(size_t alphabet_size) { return alphabet_size > 16 ? 4 : 2; }

// An open-addressing table from a hash to the first k-mer that has it. A bit filter, small enough
// for the CPU cache, rejects most lookups before they touch the table.
class KmerTable {
  public:
    struct Bucket {
        uint32_t fingerprint = 0;
        int32_t kmer = -1;
    };

    explicit KmerTable(size_t kmers)
        : bits_(int(std::log2(double(kmers) + 1) + 1.5) + (kmers <= max_sparse_kmers)),
          buckets_(size_t{1} << bits_),
          filter_(size_t{1} << bits_) {}

    // Fibonacci hashing: the multiplier is 2^64 divided by the golden ratio.
    static uint64_t hash(uint64_t key) { return (key + 1) * 0x9e3779b97f4a7c15; }

    bool may_hold(uint64_t hash) const { return filter_[hash >> (64 - bits_)] & filter_bit(hash); }

    void prefetch(uint64_t hash) const { __builtin_prefetch(&buckets_[hash >> (64 - bits_)]); }

    Bucket& bucket(uint64_t hash) {
        size_t index = hash >> (64 - bits_);
        while (buckets_[index].kmer >= 0 && buckets_[index].fingerprint != fingerprint(hash))
            index = (index + 1) & (buckets_.size() - 1);
        return buckets_[index];
    }

    // Stores the k-mer, and returns the one that had this hash before, or -1.
    int32_t add(uint64_t hash, int32_t kmer) {
        filter_[hash >> (64 - bits_)] |= filter_bit(hash);
        return std::exchange(bucket(hash), {fingerprint(hash), kmer}).kmer;
    }

  private:
    // A table for so few k-mers fits the CPU cache at twice the size, which avoids collisions.
    static constexpr size_t max_sparse_kmers = 8192;

    static uint32_t fingerprint(uint64_t hash) { return uint32_t(hash >> 12); }
    uint8_t filter_bit(uint64_t hash) const { return uint8_t(1 << (hash >> (61 - bits_) & 7)); }

    const int bits_;
    std::vector<Bucket> buckets_;
    std::vector<uint8_t> filter_;
};

}  // namespace

// The 8 extra bits give about 256 possible k-mers for each position of the sequence.
int SharedKmers::kmer_length_for(int64_t size, size_t alphabet_size) {
    return int((std::log2(double(size) + 1) + 8) / bits_per_letter(alphabet_size) + 0.5);
}

SharedKmers::SharedKmers(const Costs& costs, SequenceView down, SequenceView across, int length,
                         size_t alphabet_size)
    : length(length),
      kmers(size_t(down.size / length)),
      costs_(costs),
      down_(down),
      across_(across) {
    const int bits = bits_per_letter(alphabet_size);
    const uint64_t mask = (uint64_t{1} << bits * length) - 1;
    const uint8_t* const code = costs.code;

    // Link the k-mers that share a hash. Adding them last first leaves each list in row order.
    KmerTable table(kmers.size());
    std::vector<KmerCopy> copies(kmers.size());
    for (auto kmer = int32_t(kmers.size()); kmer-- > 0;) {
        uint64_t key = 0;
        for (int index = 0; index < length; ++index)
            key = (key << bits) + code[down.bytes[int64_t(kmer) * length + index]];
        copies[size_t(kmer)] = {table.add(KmerTable::hash(key & mask), kmer), kmer, -1};
    }

    // The scan first collects the few positions of a block that pass the bit filter, and looks them
    // up afterwards. That leaves the scan no branch to mispredict.
    constexpr int64_t block_length = 1024;
    std::pair<uint64_t, int64_t> possible_matches[block_length];
    uint64_t key = 0;
    for (int64_t start = 0; start < across.size; start += block_length) {
        size_t count = 0;
        for (int64_t index = start; index < std::min(start + block_length, across.size); ++index) {
            key = (key << bits) + code[across.bytes[index]];
            possible_matches[count] = {KmerTable::hash(key & mask), index + 1 - length};
            count += table.may_hold(possible_matches[count].first);
        }
        for (size_t index = 0; index < count; ++index)
            table.prefetch(possible_matches[index].first);
        for (size_t index = 0; index < count; ++index) {
            const auto [hash, column] = possible_matches[index];
            const int32_t first = table.bucket(hash).kmer;
            if (first >= 0 && column >= 0) record_occurrence(first, column, copies);
        }
    }
    // The copies that the scan never passed are nearest to the last occurrence.
    for (const KmerCopy& list : copies)
        for (int32_t kmer = list.first_pending; list.last_column >= 0 && kmer >= 0;
             kmer = copies[size_t(kmer)].next)
            record_repeat_occurrence(kmer, list.last_column);
}

// Returns how many diagonals an occurrence lies outside those between the matrix's two corners.
int32_t SharedKmers::distance(int32_t kmer, int64_t column) const {
    const int64_t diagonal = column - int64_t(kmer) * length,
                  corner_diagonal = across_.size - down_.size;
    return int32_t(std::max<int64_t>({std::min<int64_t>(corner_diagonal, 0) - diagonal,
                                      diagonal - std::max<int64_t>(corner_diagonal, 0), 0}));
}

// Sets both distances, so that a k-mer that is repeated in `down` never counts as unique.
void SharedKmers::record_repeat_occurrence(int32_t kmer, int64_t column) {
    Occurrences& occurrences = kmers[size_t(kmer)];
    occurrences.nearest = occurrences.second_nearest =
        std::min(occurrences.nearest, distance(kmer, column));
}

// Records that the k-mer numbered `first`, and so each of its copies in `down`, occurs in `across`
// at `column`.
void SharedKmers::record_occurrence(int32_t first, int64_t column, std::vector<KmerCopy>& copies) {
    KmerCopy& list = copies[size_t(first)];
    if (list.next < 0) {
        Occurrences& kmer = kmers[size_t(first)];
        const int32_t new_distance = distance(first, column);
        kmer.second_nearest = std::min(kmer.second_nearest, std::max(kmer.nearest, new_distance));
        if (new_distance < kmer.nearest)
            kmer = {new_distance, kmer.second_nearest, int32_t(column)};
        return;
    }
    // The copies in `down` and the occurrences in `across` are both in order, so a single merge
    // finds each copy's nearest occurrence.
    const int64_t max_corner_diagonal = std::max<int64_t>(across_.size - down_.size, 0);
    for (int32_t& kmer = list.first_pending;
         kmer >= 0 && int64_t(kmer) * length + max_corner_diagonal <= column;
         kmer = copies[size_t(kmer)].next) {
        record_repeat_occurrence(kmer, column);
        if (list.last_column >= 0) record_repeat_occurrence(kmer, list.last_column);
    }
    list.last_column = int32_t(column);
}

// Returns the start cells of the longest collinear series of unique k-mers. It is the longest
// increasing subsequence of their columns, found by patience sorting.
std::vector<Cell> SharedKmers::anchors_in_order() const {
    std::vector<int32_t> tails, predecessors(kmers.size());
    const auto column = [&](int32_t kmer) { return kmers[size_t(kmer)].column; };
    for (int32_t kmer = 0; size_t(kmer) < kmers.size(); ++kmer) {
        if (kmers[size_t(kmer)].nearest == absent || kmers[size_t(kmer)].second_nearest != absent)
            continue;
        const auto lies_before = [&](int32_t other_kmer) {
            return column(other_kmer) < column(kmer);
        };
        const auto pile = tails.empty() || lies_before(tails.back())
                              ? tails.end()
                              : std::partition_point(tails.begin(), tails.end(), lies_before);
        predecessors[size_t(kmer)] = pile == tails.begin() ? -1 : pile[-1];
        if (pile == tails.end())
            tails.push_back(kmer);
        else
            *pile = kmer;
    }
    std::vector<Cell> anchors;
    for (int32_t kmer = tails.empty() ? -1 : tails.back(); kmer >= 0;
         kmer = predecessors[size_t(kmer)])
        anchors.push_back({int64_t(kmer) * length, column(kmer)});
    std::reverse(anchors.begin(), anchors.end());
    return anchors;
}

std::vector<MatchRegion> SharedKmers::chain(Score max_substitution) const {
    bool has_max_score[256];
    for (int byte = 0; byte < 256; ++byte)
        has_max_score[byte] =
            costs_.substitution[costs_.code[byte] * (costs_.alphabet_size + 1)] == max_substitution;
    const auto is_best_match = [&](int64_t row, int64_t column) {
        const uint8_t a = down_.bytes[row], b = across_.bytes[column];
        return (a == b || costs_.code[a] == costs_.code[b]) && has_max_score[a];
    };

    std::vector<MatchRegion> regions;
    Cell previous_end = {0, 0};
    for (Cell start : anchors_in_order()) {
        if (start.row < previous_end.row || start.column < previous_end.column) continue;
        Cell end = start;
        while (end.row < down_.size && end.column < across_.size &&
               is_best_match(end.row, end.column))
            end = {end.row + 1, end.column + 1};
        while (start.row > previous_end.row && start.column > previous_end.column &&
               is_best_match(start.row - 1, start.column - 1))
            start = {start.row - 1, start.column - 1};
        if (end.row - start.row < length) continue;
        regions.push_back({start, end.row - start.row});
        previous_end = end;
    }
    return regions;
}

}  // namespace nwsw
