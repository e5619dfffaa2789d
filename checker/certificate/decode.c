#include "checker/certificate/certificate.h"

#include <string.h>

/* The key of field 1 as an integer: the first byte of a certificate of any version. */
enum { VERSION_KEY = 0x08 };

/* This fails out of the decoder, which is safe because the decoder holds nothing but this memory. */
static void *allocate(void *kernel, size_t bytes)
{
    return kernel_allocate(kernel, bytes);
}

/* Nothing is given back, so the memory limit also bounds the time that merging repeated fields can take. */
static void keep(void *kernel, void *memory)
{
    (void)kernel;
    (void)memory;
}

/* It follows the schema's descriptors, so it can overlook no message. No message contains its own kind. */
static void require_known(Kernel *k, const ProtobufCMessage *message)
{
    const ProtobufCMessageDescriptor *schema = message->descriptor;
    REQUIRE(k, message->n_unknown_fields == 0, "a %s has the unknown field %u", schema->short_name,
            message->unknown_fields[0].tag);
    for (unsigned f = 0; f < schema->n_fields; f++) {
        const ProtobufCFieldDescriptor *field = &schema->fields[f];
        if (field->type != PROTOBUF_C_TYPE_MESSAGE)
            continue;
        const void *member = (const char *)message + field->offset;
        if (field->label == PROTOBUF_C_LABEL_REPEATED) {
            size_t count = *(const size_t *)((const char *)message + field->quantifier_offset);
            for (size_t i = 0; i < count; i++)
                require_known(k, (*(ProtobufCMessage * *const *)member)[i]);
        } else {
            REQUIRE(k, *(ProtobufCMessage *const *)member, "the certificate is truncated: it has no %s",
                    field->name);
            require_known(k, *(ProtobufCMessage *const *)member);
        }
    }
}

/* A decoder merges a field that occurs twice and drops the high bits of a number. Encoding the result again
 * shows whether it did any such thing, so that no other reader can see a different certificate in the bytes. */
static bool is_usual_encoding(Kernel *k, const Relcert__Certificate *certificate, const uint8_t *bytes,
                              size_t size)
{
    if (relcert__certificate__get_packed_size(certificate) != size)
        return false;
    const Allocation *mark = k->scratch;
    uint8_t *usual = scratch_allocate(k, size);
    relcert__certificate__pack(certificate, usual);
    bool same = memcmp(usual, bytes, size) == 0;
    scratch_release(k, mark);
    return same;
}

const Relcert__Certificate *certificate_decode(Kernel *k, const uint8_t *bytes, size_t size)
{
    REQUIRE(k, size >= 2 && bytes[0] == VERSION_KEY && bytes[1] != 0,
            "not a certificate: it does not begin with a format version");
    /* Before decoding, since a later version need not fit this schema. */
    REQUIRE(k, bytes[1] <= FORMAT_VERSION,
            "the certificate has a newer format version than %d, which this checker reads", FORMAT_VERSION);
    REQUIRE(k, size <= MAX_CERTIFICATE_BYTES, "the certificate is past the limit of %d bytes",
            MAX_CERTIFICATE_BYTES);

    ProtobufCAllocator allocator = {.alloc = allocate, .free = keep, .allocator_data = k};
    const Relcert__Certificate *certificate = relcert__certificate__unpack(&allocator, size, bytes);
    REQUIRE(k, certificate, "the certificate cannot be decoded: it is truncated or damaged");
    require_known(k, &certificate->base);
    REQUIRE(k, is_usual_encoding(k, certificate, bytes, size),
            "the certificate is not in the usual encoding: a field is repeated, out of order or padded");
    return certificate;
}
