#include "core/numerics/decompose.hpp"
#include "core/numerics/sparse.hpp"
#include "core/numerics/tile_matrix.hpp"
#include "core/numerics/vector_kernels.hpp"
#include "tests/support/instruction_sets.hpp"

namespace supple {
namespace {

using test::onEveryInstructionSet;

TEST(Dense, ProductsMatchEigenAtAwkwardSizes) {
    onEveryInstructionSet([] {
        for (const auto& [rows, depth, columns] : {std::array{1, 1, 1}, {3, 50, 56}, {13, 300, 251}, {9, 2000, 17}}) {
            const Matrix a = randomMatrix(depth, rows, 1);
            const Matrix b = randomMatrix(depth, columns, 2);
            const Matrix expected = a.transpose().lazyProduct(b);
            Matrix c = product(a.transpose(), b);
            EXPECT_TRUE(c.isApprox(expected, 1e-12));
            multiplyAdd(c, a.transpose(), b, -3);
            EXPECT_TRUE(c.isApprox(-2 * expected, 1e-12));
        }
    });
}

TEST(Dense, RowKernelsMatchEigen) {
    onEveryInstructionSet([] {
        const Matrix rows = randomMatrix(5, 24, 1);
        const Matrix x = randomMatrix(1, 24, 2);
        Matrix dots(1, 5);
        dotRows(dots.data(), rows.data(), 5, x.data(), 24);
        EXPECT_TRUE(dots.isApprox(x.lazyProduct(rows.transpose())));
        Matrix y = x;
        addRows(y.data(), rows.data(), 5, dots.data(), 24);
        EXPECT_TRUE(y.isApprox(x + dots.lazyProduct(rows)));
    });
}

TEST(Sparse, TransposeAndProductMatchDense) {
    const Matrix dense = randomMatrix(20, 30, 1).cwiseMax(0.5).array() - 0.5;
    SparseMatrix sparse;
    for (int row = 0; row < 20; ++row) {
        for (int column = 0; column < 30; ++column) {
            if (dense(row, column) != 0) sparse.append(column, dense(row, column));
        }
        sparse.endRow();
    }
    onEveryInstructionSet([&] {
        const Matrix x = randomMatrix(20, 24, 2);
        Matrix out(30, 24);
        sparse.transposed(30).apply(x, out);
        EXPECT_TRUE(out.isApprox(dense.transpose().lazyProduct(x)));
    });
}

/// A positive definite matrix whose pattern, a star and a chord, fills in when it is factorised.
TileMatrix starMatrix(Matrix& dense) {
    const std::vector<std::pair<int, int>> pattern{{0, 1}, {0, 3}, {4, 2}};
    TileMatrix matrix(5, pattern);
    dense = 30 * Matrix::Identity(matrix.rows(), matrix.rows());
    for (const auto& [row, column] : pattern) {
        dense.block(row * tileSize, column * tileSize, tileSize, tileSize) =
            randomMatrix(tileSize, tileSize, row + column);
    }
    dense += Matrix(dense.transpose());
    for (int i = 0; i < dense.size(); ++i) {
        if (double* entry = matrix.entry(i / matrix.rows(), i % matrix.rows())) *entry = dense.data()[i];
    }
    return matrix;
}

TEST(TileCholesky, SolvesASparseSystemForOneOrManyVectors) {
    onEveryInstructionSet([] {
        Matrix dense;
        TileMatrix matrix = starMatrix(dense);
        EXPECT_EQ(matrix.storedTiles(), 9);
        ASSERT_TRUE(matrix.factorise());
        for (const int columns : {1, 8, 40}) {
            const Matrix right = randomMatrix(matrix.rows(), columns, 7);
            Matrix x = right;
            columns == 1 ? matrix.solve(x.data()) : matrix.solve(x.data(), columns);
            EXPECT_TRUE(product(dense, x).isApprox(right, 1e-12));
        }
    });
}

TEST(TileCholesky, RefusesAnIndefiniteMatrix) {
    Matrix dense;
    TileMatrix matrix = starMatrix(dense);
    *matrix.entry(70, 70) = -1;
    EXPECT_FALSE(matrix.factorise());
}

TEST(Decompose, DropsDependentVectors) {
    Matrix vectors = randomMatrix(4, 10, 1);
    vectors.row(2) = 3 * vectors.row(0) - vectors.row(1);
    EXPECT_EQ(independentVectors(vectors.lazyProduct(vectors.transpose()), 1e-9), (std::vector{0, 1, 3}));
}

TEST(Decompose, NearestRotationIsNeverAReflection) {
    EXPECT_TRUE(nearestRotation(Vec3(2, 3, -0.1).asDiagonal()).isIdentity(1e-12));
}

}  // namespace
}  // namespace supple
