// A set of labelled k-mers, for estimating cheaply how closely sequences are related.
//
// K-mers are compared by a hash of their letters, so a match is likely but not certain. The set
// only guides the choice and the order of algorithms, and no result depends on it.
#pragma once

#include <cstring>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

class KmerSet {
  public:
    static constexpr int min_length = 4, max_length = 12;

    // Returns a k at which two genes or proteins rarely share a k-mer by chance.
    static int length_for(bool nucleotides) { return nucleotides ? 12 : 5; }

    // `expected_size` is about the number of k-mers that will be added.
    KmerSet(int length, size_t expected_size) : length_(length) {
        while ((size_t{1} << bits_) < expected_size) ++bits_;
        filters_.resize(size_t{1} << bits_);
        newest_.resize(size_t{1} << bits_, none);
        entries_.reserve(expected_size);
    }

    // Adds the k-mer that starts at `letters`. If all the k-mers of one label are added in a row, a
    // k-mer that is repeated among them is stored only once.
    void add(const uint8_t* letters, uint32_t label) {
        const uint64_t hash = hash_of(letters);
        uint32_t& newest = newest_[bucket(hash)];
        for (uint32_t at = newest; at != none && entries_[at].label == label;
             at = entries_[at].next)
            if (entries_[at].hash == hash) return;
        entries_.push_back({hash, label, newest});
        newest = uint32_t(entries_.size() - 1);
        filters_[bucket(hash)] |= filter_bit(hash);
    }

    // Looks up the k-mer at every `step`th position, and calls visit(position, label) for each of
    // its matches.
    template <class Visit>
    void for_each_match(SequenceView sequence, int64_t step, Visit visit) const {
        for (int64_t position = 0; position + length_ <= sequence.size; position += step) {
            const uint64_t hash = hash_of(sequence.bytes + position);
            if (!(filters_[bucket(hash)] & filter_bit(hash))) continue;
            for (uint32_t at = newest_[bucket(hash)]; at != none; at = entries_[at].next)
                if (entries_[at].hash == hash) visit(position, entries_[at].label);
        }
    }

  private:
    static constexpr uint32_t none = UINT32_MAX;

    struct Entry {
        uint64_t hash;
        uint32_t label;
        uint32_t next;  // the entry that was added to the same bucket before this one
    };

    // Three words of four letters, which may overlap, cover a k-mer of any allowed length.
    uint64_t hash_of(const uint8_t* letters) const {
        uint32_t first, middle, last;
        std::memcpy(&first, letters, sizeof first);
        std::memcpy(&middle, letters + (length_ - min_length) / 2, sizeof middle);
        std::memcpy(&last, letters + length_ - min_length, sizeof last);
        return first * 0x9e3779b97f4a7c15 + middle * 0xc2b2ae3d27d4eb4f + last * 0xd6e8feb86659fd93;
    }

    // The hash's top bits choose the bucket, and the next six choose a bit of its filter.
    size_t bucket(uint64_t hash) const { return size_t(hash >> (64 - bits_)); }
    uint64_t filter_bit(uint64_t hash) const { return uint64_t{1} << (hash >> (58 - bits_) & 63); }

    const int length_;
    int bits_ = 1;
    // For each bucket: a Bloom filter that rejects most look-ups, and the entry added last.
    std::vector<uint64_t> filters_;
    std::vector<uint32_t> newest_;
    std::vector<Entry> entries_;
};

}  // namespace nwsw
