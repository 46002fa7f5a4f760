"""The lasso of one standardised column on the others, by descent on their Gram matrix."""

from typing import NamedTuple

import numpy as np

from gausscov_core import kernel
from gausscov_study.values import Floats, Ints, Singles

# glmnet's limits on the change in a sweep, and on the share explained at which a path ends.
TOLERANCE, LEAST_GAIN, MOST_EXPLAINED = 1e-7, 1e-5, 0.999
_MAX_SWEEPS = 100_000
_CROWD = 60


class Room(NamedTuple):
    """By column: means, inverse deviations, gradients now and before, and whether it is a member.
    By member: its column, covariances with the others, held values, and the rows of `state`.
    """

    by_column: Singles
    members: Ints
    block: Floats
    held_values: Singles
    state: Floats
    weights: Singles
    rows: Ints


COEFFICIENT, GRADIENT, COVARIANCE = range(3)


@kernel(from_python=False)
def _add_rows(out: Singles, matrix: Singles, rows: Ints, weights: Singles, count: int) -> None:
    for k in range(0, count - 3, 4):
        r0, r1, r2, r3 = (
            matrix[rows[k]],
            matrix[rows[k + 1]],
            matrix[rows[k + 2]],
            matrix[rows[k + 3]],
        )
        w0, w1, w2, w3 = weights[k], weights[k + 1], weights[k + 2], weights[k + 3]
        for j in range(len(out)):
            out[j] += r0[j] * w0 + r1[j] * w1 + r2[j] * w2 + r3[j] * w3
    for k in range(count - count % 4, count):
        row, weight = matrix[rows[k]], weights[k]
        for j in range(len(out)):
            out[j] += row[j] * weight


@kernel(from_python=False)
def _held_residuals(
    Z: Singles, node: int, held: Ints, room: Room, size: int, residuals: Floats
) -> float:
    """Returns the intercept."""
    means, scales = room.by_column[0], room.by_column[1]
    level = np.float64(means[node])
    for i in range(len(held)):
        residuals[i] = Z[held[i], node]
    for a in range(size):
        if room.state[COEFFICIENT, a] != 0:
            column, values = room.members[a], room.held_values[a]
            slope = room.state[COEFFICIENT, a] * scales[column]
            level -= slope * means[column]
            for i in range(len(held)):
                residuals[i] -= slope * values[i]
    for i in range(len(held)):
        residuals[i] -= level
    return float(level)


@kernel(from_python=False)
def _gradients(
    gram: Singles, Z: Singles, node: int, held: Ints, room: Room, size: int, residuals: Floats
) -> None:
    """Those of all columns, as on all rows less the held ones. Also the held rows' residuals."""
    means, scales, gradients = room.by_column[0], room.by_column[1], room.by_column[2]
    kept, level, count = (
        len(Z) - len(held),
        _held_residuals(Z, node, held, room, size, residuals),
        1,
    )
    room.rows[0], room.weights[0] = node, 1 / kept
    for a in range(size):
        if room.state[COEFFICIENT, a] != 0:
            room.rows[count] = room.members[a]
            room.weights[count] = -room.state[COEFFICIENT, a] * scales[room.members[a]] / kept
            count += 1
    for j in range(len(gradients)):
        gradients[j] = -np.float32(level) * means[j]
    _add_rows(gradients, gram, room.rows, room.weights, count)
    for i in range(len(held)):
        room.weights[i] = -(residuals[i] + level) / kept
    _add_rows(gradients, Z, held, room.weights, len(held))
    for j in range(len(gradients)):
        gradients[j] *= scales[j]


@kernel(from_python=False)
def _admit(
    gram: Singles,
    Z: Singles,
    node: int,
    held: Ints,
    room: Room,
    size: int,
    ahead: float,
    penalty: float,
) -> int:
    """Make members of the columns whose gradient, carried on by `ahead`, exceeds the penalty."""
    means, scales, kept = room.by_column[0], room.by_column[1], len(Z) - len(held)
    now, before, is_free = room.by_column[2], room.by_column[3], room.by_column[4]
    step, limit, count = np.float32(ahead), np.float32(penalty), 0
    for j in range(len(now)):
        count += int(abs(now[j] + step * (now[j] - before[j])) * is_free[j] > limit)
    if count > _CROWD:  # they are alike, and the strongest will make most of them needless
        largest = limit
        for j in range(len(now)):
            largest = max(largest, abs(now[j] + step * (now[j] - before[j])) * is_free[j])
        limit += np.float32(0.7) * (largest - limit)
    for j in range(len(now) if count else 0):
        if abs(now[j] + step * (now[j] - before[j])) * is_free[j] > limit:
            if size == len(room.members):
                return -1
            values, with_node = room.held_values[size], np.float64(gram[j, node])
            for i in range(len(held)):
                values[i] = Z[held[i], j]
                with_node -= values[i] * Z[held[i], node]
            room.members[size], is_free[j] = j, 0
            for a in range(size + 1):
                other, others, product = room.members[a], room.held_values[a], np.float32(0)
                for i in range(len(held)):
                    product += values[i] * others[i]
                covariance = (gram[j, other] - product) / kept - np.float64(means[j]) * means[other]
                room.block[size, a] = room.block[a, size] = covariance * scales[j] * scales[other]
            room.state[COVARIANCE, size] = (
                with_node / kept - np.float64(means[j]) * means[node]
            ) * scales[j]
            room.state[COEFFICIENT, size] = 0.0
            size += 1
    return size


@kernel(from_python=False)
def _descend(room: Room, size: int, penalty: float, tolerance: float) -> None:
    coefficients, gradients = room.state[COEFFICIENT], room.state[GRADIENT, :size]
    for a in range(size):
        gradients[a] = room.state[COVARIANCE, a]
    for a in range(size):
        if coefficients[a] != 0:
            coefficient, row = coefficients[a], room.block[a]
            for b in range(size):
                gradients[b] -= coefficient * row[b]
    for _ in range(_MAX_SWEEPS):
        largest = 0.0
        for a in range(size):
            free = gradients[a] + coefficients[a]
            change = free - min(max(free, -penalty), penalty) - coefficients[a]
            if change != 0:
                coefficients[a] = free - min(max(free, -penalty), penalty)
                largest, row = max(largest, change * change), room.block[a]
                for b in range(size):
                    gradients[b] -= change * row[b]
        if largest < tolerance:
            return


@kernel()
def lasso_path(
    gram: Singles,
    Z: Singles,
    node: int,
    held: Ints,
    penalties: Floats,
    is_relative: bool,
    stride: int,
    enough: int,
    room: Room,
    coefficients: Floats,
    residuals: Floats,
) -> tuple[int, int]:
    """The number of penalties solved, and of members. That is -1 if they outgrow the room.

    If `is_relative`, the penalties are shares of the largest, and are replaced by their values.
    Otherwise only the last is solved in full.
    Columns outside the members are checked at every `stride`-th penalty, and foreseen in between.
    The path ends early once it has `enough` members.
    Row k of `coefficients` gets the members' at penalty k, and of `residuals` the held rows'.
    """
    n, q = Z.shape
    means, scales, kept = room.by_column[0], room.by_column[1], n - len(held)
    now, before, is_free = room.by_column[2], room.by_column[3], room.by_column[4]
    for j in range(q):
        means[j], scales[j], before[j] = 0, gram[j, j], 0
    for i in held:
        row = Z[i]
        for j in range(q):
            means[j] -= row[j]
            scales[j] -= row[j] * row[j]
    variance = scales[node] / kept - (means[node] / kept) ** 2
    for j in range(q):
        means[j] /= np.float32(kept)
        own = scales[j] / np.float32(kept) - means[j] * means[j]
        scales[j], is_free[j] = 1 / np.sqrt(own) if own > 1e-5 else 0, 1
    scales[node], size, explained, largest = 0, 0, 0.0, 0.0
    _gradients(gram, Z, node, held, room, size, residuals[0])
    for j in range(q):
        largest = max(largest, abs(now[j]))
    for k in range(len(penalties) if is_relative else 0):
        penalties[k] *= largest
    for k in range(len(penalties)):
        admitted = size
        if k == 0 or (k - 1) % stride == 0:
            goal, seen = penalties[min(k + stride - 1, len(penalties) - 1) if k else 0], k - 1
            ahead = (
                (penalties[seen] - goal) / (penalties[seen - stride] - penalties[seen])
                if k > 1
                else 0.0
            )
            admitted = _admit(gram, Z, node, held, room, size, ahead, goal)
            for j in range(q):
                before[j] = now[j]
        size = -1
        while admitted > size:
            size = admitted
            is_warm_up = not is_relative and k < len(penalties) - 1
            _descend(room, size, penalties[k], TOLERANCE * variance * (300 if is_warm_up else 1))
            if k % stride:
                _held_residuals(Z, node, held, room, size, residuals[k])
                break
            _gradients(gram, Z, node, held, room, size, residuals[k])
            admitted = _admit(gram, Z, node, held, room, size, 0.0, penalties[k])
        if admitted < 0:
            return k, -1
        earlier, explained = explained, 0.0
        for a in range(len(room.members)):
            coefficients[k, a] = room.state[COEFFICIENT, a] if a < size else 0.0
        for a in range(size):
            explained += coefficients[k, a] * (room.state[COVARIANCE, a] + room.state[GRADIENT, a])
        is_done = (
            explained - earlier < LEAST_GAIN * explained or explained > MOST_EXPLAINED * variance
        )
        if is_relative and k >= 4 and (is_done or size >= enough):
            return k + 1, size
    return len(penalties), size
