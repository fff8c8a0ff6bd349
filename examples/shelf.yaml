# Mixed variables: the cheapest shelf that sags by at most 2 mm under 60 kg of books. The prices are made up.
name: shelf
seed: 1
problem:
  variables:
    material: {type: choice, values: [pine, oak, al_6061]}
    thickness: {type: choice, values: [6, 9, 12, 18, 25], unit: mm}  # as sold
    depth: {min: 200, max: 400, unit: mm}
    brackets: {type: integer, min: 2, max: 6}
  let:
    length: 1800
    modulus: where(material == "pine", 9000, where(material == "oak", 12000, 69000))  # MPa
    price: where(material == "pine", 1.2, where(material == "oak", 3.5, 14))          # a litre
    span: length / (brackets - 1)
    load: 60 * 9.81 / length                                                          # N/mm
    sag: 5 * load * span^4 / (384 * modulus * depth * thickness^3 / 12)
  minimize:
    cost: price * length * depth * thickness / 1e6 + 4.5 * brackets
  constraints:
    - sag <= 2
  start:
    - {material: oak, thickness: 25, depth: 300, brackets: 4}
stop: {evaluations: 20000}
