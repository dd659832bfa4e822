from benchmarks import functions
from revtool.bench import records
from revtool.formats import files


def test_the_definitions():
    assert functions.nth_prime(3) == [0, 2, 3, 5, 7, 1, 4, 6]
    assert functions.hidden_weighted_bit(4)[:8] == [0, 2, 4, 12, 8, 5, 9, 11]
    assert functions.field_product(0b010_100, 3, 0b1011) == 0b011


def test_each_function_has_the_sizes_of_its_record(tmp_path):
    functions.write_all(tmp_path)
    sizes = {record.function: (record.inputs, record.outputs) for record in records.published()}
    found = {path.stem: files.read(str(path)) for path in tmp_path.iterdir() if path.stem in sizes}
    assert len(found) == 50
    assert all(sizes[name] == (len(f.inputs), len(f.outputs)) for name, f in found.items())
