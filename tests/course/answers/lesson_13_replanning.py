"""What students are likely to answer in lesson 13."""

import math

import numpy as np

from ipfslib.course.exercises.lesson_13_replanning import dealt_out


def sorted_by(score):
    return lambda shop: dealt_out(
        shop, sorted(shop.waiting, key=lambda job: score(shop.instance, job))
    )


WRONG = {
    "three-coins": [[6, 0.5], [7, 0.25], [8, 0.125], [7.5, 0.875], [7.5, 12.5], 7.5],
    "order-the-lorry": [291, 373, 447, 447.5, 450, 757, math.inf, math.nan],
    "own-policy": [
        sorted_by(lambda book, job: book.due[job]),
        sorted_by(lambda book, job: book.tardiness_weight[job]),
        lambda shop: [shop.waiting],
        lambda shop: list(shop.waiting),
        lambda shop: [shop.waiting[:1], [], []],
        lambda shop: shop.replan(evaluations=1000).best(),
        [[0], [1], [2]],
    ],
}
ALSO_RIGHT = {
    "three-coins": [(7.5, 1 / 8), np.array([7.5, 0.13])],
    "order-the-lorry": [448.0, np.int64(448)],
    "own-policy": [sorted_by(lambda book, job: (-book.tardiness_weight[job], book.due[job]))],
}
