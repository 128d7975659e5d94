#include "tests/fuzz/mutation.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace baht::fuzz {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::Reflection;

int below(int end, std::minstd_rand& random) { return static_cast<int>(random() % end); }

double any_double(std::minstd_rand& random) {
  using Double = std::numeric_limits<double>;
  constexpr std::array kEdges = {0.0,
                                 1.0,
                                 90.0,
                                 180.0,
                                 Double::denorm_min(),
                                 Double::min(),
                                 Double::max(),
                                 Double::infinity(),
                                 Double::quiet_NaN()};
  const double sign = below(4, random) == 0 ? -1 : 1;
  if (below(3, random) == 0) return sign * kEdges[random() % kEdges.size()];
  const int span = below(2, random) == 0 ? 10 : 308;
  return sign * (1 + below(99, random)) / 10 * std::pow(10.0, below(2 * span, random) - span);
}

std::uint64_t any_integer(std::minstd_rand& random) {
  if (below(2, random) == 0) return below(10, random);
  const std::uint64_t power = below(8, random) == 0 ? 0 : std::uint64_t{1} << below(64, random);
  return power + below(3, random) - 1;
}

std::string changed(std::string text) {
  const std::size_t size = text.size();
  text.resize(size + 32);
  text.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(text.data()), size, text.size()));
  return text;
}

}  // namespace

void mutate(Message& message, std::minstd_rand& random) {
  const int fields = message.GetDescriptor()->field_count();
  if (fields == 0) return;
  const FieldDescriptor* field = message.GetDescriptor()->field(below(fields, random));
  const Reflection& access = *message.GetReflection();
  if (below(10, random) == 0) return access.ClearField(&message, field);

  // Of a repeated field, one of its values or a new one.
  const int size = field->is_repeated() ? access.FieldSize(message, field) : 0;
  const int index = below(size + 1, random);
  const auto put = [&](auto set, auto replace, auto add, const auto& value) {
    if (!field->is_repeated()) return (access.*set)(&message, field, value);
    if (index < size) return (access.*replace)(&message, field, index, value);
    return (access.*add)(&message, field, value);
  };
#define BAHT_PUT(Type, value) \
  put(&Reflection::Set##Type, &Reflection::SetRepeated##Type, &Reflection::Add##Type, value)
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return mutate(!field->is_repeated() ? *access.MutableMessage(&message, field)
                    : index < size        ? *access.MutableRepeatedMessage(&message, field, index)
                                          : *access.AddMessage(&message, field),
                    random);
    case FieldDescriptor::CPPTYPE_STRING:
      return BAHT_PUT(String,
                      changed(!field->is_repeated() ? access.GetString(message, field)
                              : index < size ? access.GetRepeatedString(message, field, index)
                                             : ""));
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return BAHT_PUT(Double, any_double(random));
    case FieldDescriptor::CPPTYPE_FLOAT:
      return BAHT_PUT(Float, any_double(random));
    case FieldDescriptor::CPPTYPE_BOOL:
      return BAHT_PUT(Bool, below(2, random) == 0);
    case FieldDescriptor::CPPTYPE_ENUM:
      return BAHT_PUT(EnumValue, below(8, random));
    case FieldDescriptor::CPPTYPE_INT32:
      return BAHT_PUT(Int32, any_integer(random));
    case FieldDescriptor::CPPTYPE_INT64:
      return BAHT_PUT(Int64, any_integer(random));
    case FieldDescriptor::CPPTYPE_UINT32:
      return BAHT_PUT(UInt32, any_integer(random));
    case FieldDescriptor::CPPTYPE_UINT64:
      return BAHT_PUT(UInt64, any_integer(random));
  }
#undef BAHT_PUT
}

}  // namespace baht::fuzz
