#include "long_pair/shared_words.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nwsw {
namespace {

// Beyond this many, the letters are not nucleotides with a few ambiguity codes.
int bits_per_letter(size_t letters) { return letters > 16 ? 4 : 2; }

// The first word with each hash, behind a filter that is small enough for the cache.
class WordTable {
  public:
    struct Slot {
        uint32_t check = 0;
        int32_t word = -1;
    };

    explicit WordTable(size_t words)
        : bits_(int(std::log2(double(words) + 1) + 1.5)),
          slots_(size_t{1} << bits_),
          filter_(size_t{1} << bits_) {}

    static uint64_t hash(uint64_t key) { return (key + 1) * 0x9e3779b97f4a7c15; }

    bool may_hold(uint64_t hash) const { return filter_[hash >> (64 - bits_)] & mark(hash); }

    void prefetch(uint64_t hash) const { __builtin_prefetch(&slots_[hash >> (64 - bits_)]); }

    Slot& slot(uint64_t hash) {
        size_t at = hash >> (64 - bits_);
        while (slots_[at].word >= 0 && slots_[at].check != check(hash))
            at = (at + 1) & (slots_.size() - 1);
        return slots_[at];
    }

    // Returns the word that had this hash until now, or -1.
    int32_t add(uint64_t hash, int32_t word) {
        filter_[hash >> (64 - bits_)] |= mark(hash);
        return std::exchange(slot(hash), {check(hash), word}).word;
    }

  private:
    static uint32_t check(uint64_t hash) { return uint32_t(hash >> 12); }
    uint8_t mark(uint64_t hash) const { return uint8_t(1 << (hash >> (61 - bits_) & 7)); }

    const int bits_;
    std::vector<Slot> slots_;
    std::vector<uint8_t> filter_;
};

}  // namespace

int SharedWords::length_for(int64_t size, size_t letters) {
    return int((std::log2(double(size) + 1) + 8) / bits_per_letter(letters) + 0.5);
}

SharedWords::SharedWords(const Costs& costs, Text down, Text across, int length, size_t letters)
    : length(length),
      words(size_t(down.size / length)),
      costs_(costs),
      down_(down),
      across_(across) {
    const int bits = bits_per_letter(letters);
    const uint64_t mask = (uint64_t{1} << bits * length) - 1;
    const uint8_t* const code = costs.code;

    // Alike words form a list. Its first keeps how far the scan has settled them.
    WordTable table(words.size());
    std::vector<Alike> alike(words.size());
    for (auto word = int32_t(words.size()); word-- > 0;) {
        uint64_t key = 0;
        for (int at = 0; at < length; ++at)
            key = (key << bits) + code[down.bytes[int64_t(word) * length + at]];
        alike[size_t(word)] = {table.add(WordTable::hash(key & mask), word), word, -1};
    }

    // Gathering the few candidates first leaves the scan without a branch to mispredict.
    constexpr int64_t block = 1024;
    std::pair<uint64_t, int64_t> candidates[block];
    uint64_t key = 0;
    for (int64_t start = 0; start < across.size; start += block) {
        size_t count = 0;
        for (int64_t at = start; at < std::min(start + block, across.size); ++at) {
            key = (key << bits) + code[across.bytes[at]];
            candidates[count] = {WordTable::hash(key & mask), at + 1 - length};
            count += table.may_hold(candidates[count].first);
        }
        for (size_t at = 0; at < count; ++at) table.prefetch(candidates[at].first);
        for (size_t at = 0; at < count; ++at) {
            const auto [hash, column] = candidates[at];
            const int32_t first = table.slot(hash).word;
            if (first >= 0 && column >= 0) occurs(first, column, alike);
        }
    }
    for (const Alike& list : alike)
        for (int32_t word = list.unsettled; list.last_column >= 0 && word >= 0;
             word = alike[size_t(word)].next)
            settle(word, list.last_column);
}

int32_t SharedWords::distance(int32_t word, int64_t column) const {
    const int64_t diagonal = column - int64_t(word) * length, corner = across_.size - down_.size;
    return int32_t(std::max<int64_t>(
        {std::min<int64_t>(corner, 0) - diagonal, diagonal - std::max<int64_t>(corner, 0), 0}));
}

// A repeated word is never taken to occur just once.
void SharedWords::settle(int32_t word, int64_t column) {
    Word& found = words[size_t(word)];
    found.nearest = found.second_nearest = std::min(found.nearest, distance(word, column));
}

void SharedWords::occurs(int32_t first, int64_t column, std::vector<Alike>& alike) {
    Alike& list = alike[size_t(first)];
    if (list.next < 0) {
        Word& word = words[size_t(first)];
        const int32_t away = distance(first, column);
        word.second_nearest = std::min(word.second_nearest, std::max(word.nearest, away));
        if (away < word.nearest) word = {away, word.second_nearest, int32_t(column)};
        return;
    }
    // Copies and places are both in order, so one merge finds each copy's nearest place.
    const int64_t highest = std::max<int64_t>(across_.size - down_.size, 0);
    for (int32_t& word = list.unsettled; word >= 0 && int64_t(word) * length + highest <= column;
         word = alike[size_t(word)].next) {
        settle(word, column);
        if (list.last_column >= 0) settle(word, list.last_column);
    }
    list.last_column = int32_t(column);
}

// The longest increasing subsequence, by patience sorting.
std::vector<Cell> SharedWords::anchors_in_order() const {
    std::vector<int32_t> tails, before(words.size());
    const auto column = [&](int32_t word) { return words[size_t(word)].column; };
    for (int32_t word = 0; size_t(word) < words.size(); ++word) {
        if (words[size_t(word)].nearest == nowhere || words[size_t(word)].second_nearest != nowhere)
            continue;
        const auto lies_before = [&](int32_t other) { return column(other) < column(word); };
        const auto place = tails.empty() || lies_before(tails.back())
                               ? tails.end()
                               : std::partition_point(tails.begin(), tails.end(), lies_before);
        before[size_t(word)] = place == tails.begin() ? -1 : place[-1];
        if (place == tails.end())
            tails.push_back(word);
        else
            *place = word;
    }
    std::vector<Cell> anchors;
    for (int32_t word = tails.empty() ? -1 : tails.back(); word >= 0; word = before[size_t(word)])
        anchors.push_back({int64_t(word) * length, column(word)});
    std::reverse(anchors.begin(), anchors.end());
    return anchors;
}

std::vector<Stretch> SharedWords::chain(Score best_pair) const {
    bool is_best[256];
    for (int byte = 0; byte < 256; ++byte)
        is_best[byte] = costs_.pair[costs_.code[byte] * (costs_.letters + 1)] == best_pair;
    const auto agree = [&](int64_t row, int64_t column) {
        const uint8_t a = down_.bytes[row], b = across_.bytes[column];
        return (a == b || costs_.code[a] == costs_.code[b]) && is_best[a];
    };

    std::vector<Stretch> stretches;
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
        stretches.push_back({start, end.row - start.row});
        reached = end;
    }
    return stretches;
}

}  // namespace nwsw
