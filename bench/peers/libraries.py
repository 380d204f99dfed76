"""scikit-learn, numpy, polars and gensim: a function for each kind of workload, named as in JavaScript.

Each gets data that is already in its own arrays or frames. Where a library has two usual forms, both run.
"""

import numpy as np
import polars as pl
from gensim.models import Word2Vec
from sklearn.decomposition import PCA
from sklearn.feature_extraction.text import HashingVectorizer, TfidfTransformer
from sklearn.preprocessing import LabelEncoder, OrdinalEncoder, StandardScaler

# Libraries differ in which of two neighbouring values they take for a quantile.
NEIGHBOURS = 1e-5
# Another hash makes other words collide.
COLLISIONS = 0.15


class Contender:
    def __init__(self, run, answer=lambda result: result, **traits):
        self.run, self.answer, self.traits = run, answer, traits


def scaler(values, size):
    matrix = values.reshape(-1, size)
    frame = pl.DataFrame(matrix)

    def in_numpy():
        centred = matrix - matrix.mean(axis=0)
        centred *= np.sqrt((len(matrix) - 1) / np.einsum("ij,ij->j", centred, centred))
        return centred

    # scikit-learn divides by the population's deviation, and Spark by the sample's.
    to_sample = np.sqrt(1 - 1 / len(matrix))
    return {
        "scikit-learn": Contender(lambda: StandardScaler().fit_transform(matrix), lambda x: x.sum(axis=1) * to_sample),
        "numpy": Contender(in_numpy, lambda x: x.sum(axis=1)),
        "polars": Contender(
            lambda: frame.select((pl.all() - pl.all().mean()) / pl.all().std()), lambda x: x.sum_horizontal()
        ),
    }


def bucketizer(values, splits):
    inner = splits[1:-1]
    frame, bounds = pl.DataFrame({"x": values}), pl.Series(inner)
    labels = [str(bucket) for bucket in range(len(splits) - 1)]
    contenders = {
        "polars, search_sorted": Contender(lambda: bounds.search_sorted(frame["x"], side="right")),
        "polars, cut": Contender(
            lambda: frame["x"].cut(inner.tolist(), labels=labels, left_closed=True),
            lambda x: x.cast(pl.String).cast(pl.Int32),
        ),
        "numpy, searchsorted": Contender(lambda: np.searchsorted(inner, values, side="right")),
    }
    if len(inner) < 20:
        comparisons = pl.sum_horizontal((pl.col("x") >= split).cast(pl.UInt8) for split in inner)
        contenders["polars, summed comparisons"] = Contender(lambda: frame.select(comparisons).to_series())
        contenders["numpy, summed comparisons"] = Contender(lambda: sum((values >= x).view(np.uint8) for x in inner))
    return contenders


def tfIdf(documents, length):
    frame = pl.DataFrame({"text": documents}).with_row_index("document")

    def in_scikit_learn():
        hasher = HashingVectorizer(n_features=2**18, tokenizer=str.split, token_pattern=None, alternate_sign=False, norm=None)
        return TfidfTransformer(norm=None).fit_transform(hasher.transform(documents))

    def in_polars():
        terms = frame.lazy().select("document", term=pl.col("text").str.to_lowercase().str.split(" ")).explode("term")
        counts = terms.group_by("document", pl.col("term").hash() % 2**18).len("count")
        idf = ((len(documents) + 1) / (pl.len().over("term") + 1)).log()
        return counts.with_columns(weight=pl.col("count") * idf).collect()

    return {
        # It adds 1 to each weight.
        "scikit-learn": Contender(in_scikit_learn, lambda x: np.ravel(x.sum(axis=1)) - length, tolerance=COLLISIONS),
        "polars": Contender(
            in_polars,
            lambda x: x.group_by("document").agg(pl.sum("weight")).sort("document")["weight"],
            tolerance=COLLISIONS,
        ),
    }


def pca(values, size, k):
    matrix = values.reshape(-1, size)

    def answer(model):
        return np.concatenate([model.explained_variance_ratio_, np.abs(model.components_).ravel()])

    return {
        "scikit-learn": Contender(lambda: PCA(k).fit(matrix), answer, tolerance=1e-6),
        "ARPACK in scikit-learn": Contender(lambda: PCA(k, svd_solver="arpack").fit(matrix), answer, tolerance=1e-6),
    }


def by_first_appearance(codes):
    _, first, inverse = np.unique(np.ravel(codes), return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def indexer(labels):
    objects, series = np.array(labels, dtype=object), pl.Series(labels)
    return {
        "scikit-learn, OrdinalEncoder": Contender(lambda: OrdinalEncoder().fit_transform(objects[:, None]), by_first_appearance),
        "scikit-learn, LabelEncoder": Contender(lambda: LabelEncoder().fit_transform(objects), by_first_appearance),
        "polars": Contender(lambda: series.cast(pl.Categorical).to_physical(), by_first_appearance),
    }


def quantiles(values, probabilities):
    series = pl.Series(values)
    return {
        "np.quantile": Contender(lambda: np.quantile(values, probabilities), tolerance=NEIGHBOURS),
        "polars, one at a time": Contender(lambda: [series.quantile(each) for each in probabilities], tolerance=NEIGHBOURS),
        "polars, together": Contender(lambda: series.quantile(probabilities.tolist()), tolerance=NEIGHBOURS),
    }


def csv(bytes):
    def totals(frame):
        return [(column.str.len_chars() if column.dtype == pl.String else column).sum() for column in frame]

    return {"polars": Contender(lambda: pl.read_csv(bytes), totals)}


def word2vec(sentences, judged):
    def train():
        settings = {"vector_size": 100, "window": 5, "min_count": 5, "alpha": 0.025, "epochs": 1}
        return Word2Vec(sentences, sg=1, hs=1, negative=0, sample=0, workers=1, **settings).wv

    def topic_accuracy(vectors):
        nearest = [vectors.most_similar(word, topn=1)[0][0] for word in judged]
        return [np.mean([a.split("w")[0] == b.split("w")[0] for a, b in zip(judged, nearest)])]

    return {"gensim": Contender(train, topic_accuracy, tolerance=0.02)}
