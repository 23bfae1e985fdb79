#include "long_pair/shared_kmers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nwsw {
namespace {

// Beyond this many, the letters are not nucleotides with a few ambiguity codes.
int bits_per_letter(size_t letters) { return letters > 16 ? 4 : 2; }

// The first word with each hash, behind a filter that is small enough for the cache.
class KmerTable {
  public:
    struct Bucket {
        uint32_t check = 0;
        int32_t kmer = -1;
    };

    explicit KmerTable(size_t kmers)
        : bits_(int(std::log2(double(kmers) + 1) + 1.5)),
          buckets_(size_t{1} << bits_),
          filter_(size_t{1} << bits_) {}

    static uint64_t hash(uint64_t key) { return (key + 1) * 0x9e3779b97f4a7c15; }

    bool may_hold(uint64_t hash) const { return filter_[hash >> (64 - bits_)] & mark(hash); }

    void prefetch(uint64_t hash) const { __builtin_prefetch(&buckets_[hash >> (64 - bits_)]); }

    Bucket& bucket(uint64_t hash) {
        size_t at = hash >> (64 - bits_);
        while (buckets_[at].kmer >= 0 && buckets_[at].check != check(hash))
            at = (at + 1) & (buckets_.size() - 1);
        return buckets_[at];
    }

    // Returns the word that had this hash until now, or -1.
    int32_t add(uint64_t hash, int32_t kmer) {
        filter_[hash >> (64 - bits_)] |= mark(hash);
        return std::exchange(bucket(hash), {check(hash), kmer}).kmer;
    }

  private:
    static uint32_t check(uint64_t hash) { return uint32_t(hash >> 12); }
    uint8_t mark(uint64_t hash) const { return uint8_t(1 << (hash >> (61 - bits_) & 7)); }

    const int bits_;
    std::vector<Bucket> buckets_;
    std::vector<uint8_t> filter_;
};

}  // namespace

int SharedKmers::kmer_length_for(int64_t size, size_t letters) {
    return int((std::log2(double(size) + 1) + 8) / bits_per_letter(letters) + 0.5);
}

SharedKmers::SharedKmers(const Costs& costs, SequenceView down, SequenceView across, int length,
                         size_t letters)
    : length(length),
      kmers(size_t(down.size / length)),
      costs_(costs),
      down_(down),
      across_(across) {
    const int bits = bits_per_letter(letters);
    const uint64_t mask = (uint64_t{1} << bits * length) - 1;
    const uint8_t* const code = costs.code;

    // Alike words form a list. Its first keeps how far the scan has settled them.
    KmerTable table(kmers.size());
    std::vector<Alike> alike(kmers.size());
    for (auto kmer = int32_t(kmers.size()); kmer-- > 0;) {
        uint64_t key = 0;
        for (int at = 0; at < length; ++at)
            key = (key << bits) + code[down.bytes[int64_t(kmer) * length + at]];
        alike[size_t(kmer)] = {table.add(KmerTable::hash(key & mask), kmer), kmer, -1};
    }

    // Gathering the few candidates first leaves the scan without a branch to mispredict.
    constexpr int64_t block = 1024;
    std::pair<uint64_t, int64_t> candidates[block];
    uint64_t key = 0;
    for (int64_t start = 0; start < across.size; start += block) {
        size_t count = 0;
        for (int64_t at = start; at < std::min(start + block, across.size); ++at) {
            key = (key << bits) + code[across.bytes[at]];
            candidates[count] = {KmerTable::hash(key & mask), at + 1 - length};
            count += table.may_hold(candidates[count].first);
        }
        for (size_t at = 0; at < count; ++at) table.prefetch(candidates[at].first);
        for (size_t at = 0; at < count; ++at) {
            const auto [hash, column] = candidates[at];
            const int32_t first = table.bucket(hash).kmer;
            if (first >= 0 && column >= 0) occurs(first, column, alike);
        }
    }
    for (const Alike& list : alike)
        for (int32_t kmer = list.unsettled; list.last_column >= 0 && kmer >= 0;
             kmer = alike[size_t(kmer)].next)
            settle(kmer, list.last_column);
}

int32_t SharedKmers::distance(int32_t kmer, int64_t column) const {
    const int64_t diagonal = column - int64_t(kmer) * length, corner = across_.size - down_.size;
    return int32_t(std::max<int64_t>(
        {std::min<int64_t>(corner, 0) - diagonal, diagonal - std::max<int64_t>(corner, 0), 0}));
}

// A repeated word is never taken to occur just once.
void SharedKmers::settle(int32_t kmer, int64_t column) {
    Occurrences& found = kmers[size_t(kmer)];
    found.nearest = found.second_nearest = std::min(found.nearest, distance(kmer, column));
}

void SharedKmers::occurs(int32_t first, int64_t column, std::vector<Alike>& alike) {
    Alike& list = alike[size_t(first)];
    if (list.next < 0) {
        Occurrences& kmer = kmers[size_t(first)];
        const int32_t away = distance(first, column);
        kmer.second_nearest = std::min(kmer.second_nearest, std::max(kmer.nearest, away));
        if (away < kmer.nearest) kmer = {away, kmer.second_nearest, int32_t(column)};
        return;
    }
    // Copies and places are both in order, so one merge finds each copy's nearest place.
    const int64_t highest = std::max<int64_t>(across_.size - down_.size, 0);
    for (int32_t& kmer = list.unsettled; kmer >= 0 && int64_t(kmer) * length + highest <= column;
         kmer = alike[size_t(kmer)].next) {
        settle(kmer, column);
        if (list.last_column >= 0) settle(kmer, list.last_column);
    }
    list.last_column = int32_t(column);
}

// The longest increasing subsequence, by patience sorting.
std::vector<Cell> SharedKmers::anchors_in_order() const {
    std::vector<int32_t> tails, before(kmers.size());
    const auto column = [&](int32_t kmer) { return kmers[size_t(kmer)].column; };
    for (int32_t kmer = 0; size_t(kmer) < kmers.size(); ++kmer) {
        if (kmers[size_t(kmer)].nearest == absent || kmers[size_t(kmer)].second_nearest != absent)
            continue;
        const auto lies_before = [&](int32_t other) { return column(other) < column(kmer); };
        const auto place = tails.empty() || lies_before(tails.back())
                               ? tails.end()
                               : std::partition_point(tails.begin(), tails.end(), lies_before);
        before[size_t(kmer)] = place == tails.begin() ? -1 : place[-1];
        if (place == tails.end())
            tails.push_back(kmer);
        else
            *place = kmer;
    }
    std::vector<Cell> anchors;
    for (int32_t kmer = tails.empty() ? -1 : tails.back(); kmer >= 0; kmer = before[size_t(kmer)])
        anchors.push_back({int64_t(kmer) * length, column(kmer)});
    std::reverse(anchors.begin(), anchors.end());
    return anchors;
}

std::vector<MatchRegion> SharedKmers::chain(Score best_pair) const {
    bool is_best[256];
    for (int byte = 0; byte < 256; ++byte)
        is_best[byte] =
            costs_.substitution[costs_.code[byte] * (costs_.alphabet_size + 1)] == best_pair;
    const auto agree = [&](int64_t row, int64_t column) {
        const uint8_t a = down_.bytes[row], b = across_.bytes[column];
        return (a == b || costs_.code[a] == costs_.code[b]) && is_best[a];
    };

    std::vector<MatchRegion> regions;
    Cell reached = {0, 0};
    for (Cell start : anchors_in_order()) {
        if (start.row < reached.row || start.column < reached.column) continue;
        Cell end = start;
        while (end.row < down_.size && end.column < across_.size && agree(end.row, end.column))
            end = {end.row + 1, end.column + 1};
        while (start.row > reached.row && start.column > reached.column &&
               agree(start.row - 1, start.column - 1))
            start = {start.row - 1, start.column - 1};
        if (end.row - start.row < length) continue;
        regions.push_back({start, end.row - start.row});
        reached = end;
    }
    return regions;
}

}  // namespace nwsw
